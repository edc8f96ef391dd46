import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.align import Document, DocumentPair, align, auto
from fstsimp.align.cues import Cells
from fstsimp.align.evidence import terms, weigh
from fstsimp.align.weights import FITTED

ORIGINAL = [
    "The harbour, which was dredged last winter, now admits container ships from Asia.",
    "Fishermen complain about the noise.",
    "They also fear for their oyster beds.",
    "A spokesman for the council declined to comment.",
    "Construction of a second quay begins in October.",
]
SIMPLE = [
    "The harbour was dredged last winter.",
    "It now admits container ships from Asia.",
    "Fishermen complain about the noise and fear for their oyster beds.",
    "Did you know that many people enjoy walking by the water with dogs?",
    "Work on a second quay begins in October.",
]


def pair_of(original, simple):
    return DocumentPair("x", Document([original]), Document([simple]))


def test_a_split_a_merge_a_new_sentence_and_a_deletion():
    (found,) = align(pair_of(ORIGINAL, SIMPLE))
    groups = [(group.original, group.simple) for group in found.groups()]
    assert groups == [((0,), (0, 1)), ((1, 2), (2,)), ((4,), (4,))]
    assert found.lattice().nbest(1)[0].text == "0-0 0-1 1+2-2 new-3 4-4"


def test_unrelated_documents_get_no_links():
    recipe = [
        "Whisk four eggs with a pinch of salt until they are pale.",
        "Melt some butter in a heavy pan over a low flame.",
        "Pour in your mixture and keep stirring gently.",
    ]
    assert align(pair_of(ORIGINAL, recipe))[0].links == ()


def test_an_ambiguous_link_has_low_confidence_and_can_be_filtered():
    filler = [f"{word} {word}s {word}ing" for word in "walk jump talk pull push kick".split()]
    pair = pair_of([*filler, ORIGINAL[1], *filler, ORIGINAL[1], *filler], [ORIGINAL[1]])
    (link,) = align(pair)[0].links
    assert link.confidence == pytest.approx(0.5, abs=0.05)
    assert align(pair, min_confidence=0.7)[0].links == ()


def test_jumps_are_learned_from_the_document(monkeypatch):
    original = [letter * 6 for letter in "abcdefghijklmnopqrstuvwx"]
    original[-2] = original[-1]
    pair = pair_of(original, original[1::2])
    assert align(pair)[0].links[-1].original == 23
    monkeypatch.setattr(auto, "ROUNDS", 0)
    assert align(pair)[0].links[-1].original == 22


def paths(evidence, n, m, position=-1, j=0, idle=False):
    """Each path of the model as (links, cost), from its definition."""
    cost = auto.move_costs(auto.PRIOR)
    if idle:
        for links, rest in paths(evidence, n, m, position, j):
            yield links, cost[auto.RESUME] + rest
    elif j == m:
        yield (), 0.1 * (position < n - 1)
    if j == m:
        return
    for links, rest in paths(evidence, n, m, position, j + 1, idle=True):
        yield links, cost[auto.NEW_AGAIN if idle else auto.NEW] + rest
    for i in range(0 if idle else n):
        jumps = [cost[auto.FAR] + math.log(n)]
        if i - position in auto.NEAR:
            bonus = evidence.jumps[i - position, j * n + i] if 0 <= i - position <= 2 else 0.0
            jumps.append(cost[auto.NEAR.index(i - position)] - bonus)
        for last in range(i, min(n, i + 3)):
            here, score = (
                tuple((k, j) for k in range(i, last + 1)),
                evidence.links[last - i, j * n + i],
            )
            for links, rest in paths(evidence, n, m, last, j + 1):
                yield from ((here + links, jump - score + rest) for jump in jumps)


sentence = st.lists(st.sampled_from(["ab", "cd", "ef", "gh"]), min_size=1, max_size=3).map(" ".join)


@settings(max_examples=30)
@given(st.lists(sentence, min_size=1, max_size=4), st.lists(sentence, min_size=1, max_size=3))
def test_links_and_confidences_match_brute_force(original, simple):
    pair = pair_of(original, simple)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(auto, "ROUNDS", 0)
        (found,) = align(pair)
        patch.setattr("fstsimp.align.evidence._BEAM", 1e9)
        every = list(paths(weigh(pair), len(original), len(simple)))
    chosen = {(link.original, link.simple) for link in found.links}
    reached = min(cost for links, cost in every if set(links) == chosen)
    assert reached == pytest.approx(min(cost for _, cost in every), abs=1e-4)
    mass = Counter()
    for links, cost in every:
        mass.update(dict.fromkeys([*links, "all"], math.exp(-cost)))
    expected = [mass[link.original, link.simple] / mass["all"] for link in found.links]
    assert np.allclose([link.confidence for link in found.links], expected, atol=1e-4)


def test_a_copy_of_one_repeated_sentence_aligns_along_the_diagonal():
    (found,) = align(pair_of(["Again and again."] * 5, ["Again and again."] * 5))
    assert [(link.original, link.simple) for link in found.links] == [(k, k) for k in range(5)]


@pytest.mark.parametrize(
    ("original", "simple", "links"),
    [
        (["Hello there."], ["Buy milk."], []),
        (
            ["The cat sat on the mat.", "Stock prices fell sharply on Tuesday."],
            ["The cat sat on the mat.", "I like green apples."],
            [(0, 0)],
        ),
        (
            ["The harbour closed on Monday.", ORIGINAL[1], "Work begins in May."],
            ["The harbour closed.", "I like cake.", "Work starts in May."],
            [(0, 0), (2, 2)],
        ),
    ],
)
def test_a_tiny_pair_links_only_related_sentences(original, simple, links):
    (found,) = align(pair_of(original, simple))
    assert [(link.original, link.simple) for link in found.links] == links


TOWN = [
    ("The library on Mill Street will close for repairs in March.", "The library closes in March."),
    ("Its roof has leaked since the storms of last autumn.", "Its roof has leaked since autumn."),
    ("Readers may return their books at the town hall.", "Readers can return books at the hall."),
    (
        "The children's hour will be held in the primary school.",
        "The children's hour is at school.",
    ),
    ("Fines for late books are suspended until June.", "There are no fines until June."),
    ("The council expects the repairs to cost two million.", "The repairs will cost two million."),
    ("A charity has offered to pay for new shelves.", "A charity will pay for new shelves."),
    ("The building is due to reopen before the summer.", "The building opens before summer."),
]


@pytest.mark.parametrize("place", range(1, 7))
@pytest.mark.parametrize(
    "stranger",
    [
        "The players were tired at the end of the match.",
        "Stir the rice in the pan until it is soft.",
    ],
)
def test_an_unrelated_sentence_is_new_even_where_an_original_is_due(place, stranger):
    original, simple = map(list, zip(*TOWN, strict=True))
    simple[place] = stranger
    (found,) = align(pair_of(original, simple))
    expected = [(k, k) for k in range(len(TOWN)) if k != place]
    assert [(link.original, link.simple) for link in found.links] == expected


@pytest.mark.parametrize("text", [["* * *"], ["", "?"], ["港口关闭了。", "船只向北移动。"]])
def test_every_cue_is_finite_and_has_a_weight(text):
    for _, kind, cues in terms(Cells(pair_of(text, text))):
        assert cues.keys() == FITTED[kind].keys()
        assert all(np.isfinite(values).all() for values in cues.values())


def test_a_later_part_of_a_split_matches_later_in_its_original():
    cells = Cells(pair_of(ORIGINAL[:1], SIMPLE[:2]))
    first, second = cells.split()["late in original"]
    assert first < 0 < second
    assert cells.split()["last was late"].tolist() == [0, first]
