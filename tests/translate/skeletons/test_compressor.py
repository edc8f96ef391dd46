import re
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp import transducers
from fstsimp.automata import Archive
from fstsimp.english.context import Context
from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.syntax import Sentence, Token
from fstsimp.translate.skeletons import Compressor, search

MAYOR = "On Monday, the mayor, who was elected in 2019, opened a bridge, officials said."


@pytest.fixture(scope="module")
def compressor():
    return Compressor.load()


def every(compressor, sentence):
    return {hypothesis.text for hypothesis in compressor.lattice(sentence).nbest(5000)}


@given(st.data())
def test_the_machine_holds_exactly_the_deletions_of_subtrees(data):
    size = data.draw(st.integers(1, 6))
    heads = [-1] * size

    def attach(start, stop, head):
        while start < stop:
            end = stop if head < 0 else data.draw(st.integers(start + 1, stop))
            node = data.draw(st.integers(start, end - 1))
            heads[node] = head
            attach(start, node, node)
            attach(node + 1, end, node)
            start = end

    attach(0, size, -1)
    tokens = [Token("w", "w", "X", "XX", h, "dep", 2 * i, 2 * i + 1) for i, h in enumerate(heads)]
    context = Context(Sentence("w " * size, tokens))
    root = context.sentence.root
    cuts = {i: context.spans[i] for i in range(size) if i != root and data.draw(st.booleans())}
    chances = [data.draw(st.floats(0, 1)) for _ in heads]

    def cost(kept):
        gaps = sum(not kept[i] and (i == 0 or kept[i - 1]) for i in range(size))
        return search.GAP_COST * gaps + sum(
            (1 - p) * search.THRESHOLD if flag else p * (1 - search.THRESHOLD)
            for flag, p in zip(kept, chances, strict=True)
        )

    allowed = {
        tuple(i for i in range(size) if kept[i]): cost(kept)
        for kept in product([True, False], repeat=size)
        if kept[root]
        and all(
            kept[i] == kept[h] or (kept[h] and i in cuts) for i, h in enumerate(heads) if h >= 0
        )
    }
    machine = search.candidates(context, cuts, [root], chances)
    paths, found = machine.paths(), {}
    while not paths.done():
        found[tuple(label - 1 for label in paths.olabels())] = float(paths.weight())
        paths.next()
    assert found == pytest.approx(allowed, abs=1e-4)
    assert allowed[tuple(search.best(machine))] == pytest.approx(min(allowed.values()), abs=1e-4)


def test_the_skeleton_is_the_best_path_of_the_lattice(compressor):
    [skeleton] = compressor.skeletons([MAYOR])
    lattice = compressor.lattice(MAYOR)
    assert lattice.nbest()[0].tokens == skeleton.words
    assert lattice.nbest()[0].text == "the mayor opened a bridge."
    assert MAYOR in every(compressor, MAYOR)
    [best] = (lattice @ transducers.require("elected")).nbest()
    assert re.fullmatch(r"the mayor, who was elected( in 2019)?, opened a bridge\.", best.text)


@pytest.mark.parametrize(
    ("sentence", "pattern"),
    [
        ("She bought an old car in Leeds.", r"She bought an old car( in Leeds)?\."),
        ("He never paid the fine in Leeds.", r"He never paid the fine( in Leeds)?\."),
        ("The plan depends on the weather.", r"The plan depends on the weather\."),
        ("She put the key on the table.", r"She put the key on the table\."),
        (
            "We sell apples, ripe pears and green plums.",
            r"We sell apples(, .*pears and .*plums)?\.",
        ),
        ('They called it "a total mess" on Friday.', r'They called it "a (total )?mess"[^"]*\.'),
        ("The fund (set up in 1990) has closed.", r"The fund (\(set up in 1990\) )?has closed\."),
        ("Lee, a doctor, has resigned.", r"Lee(, a doctor,)? has resigned\."),
        ("He denied that the firm lost money.", r"He denied that .*"),
        ("He did not say that the firm lost money.", r"He did not say that .*"),
        ("Where did you buy the red car?", r"Where did you buy the (red )?car\?"),
        ('We will win in May," she said.', r'[^"]*"[^"]*'),
    ],
)
def test_every_candidate_is_grammatical(compressor, sentence, pattern):
    texts = every(compressor, sentence)
    assert sentence in texts
    assert [text for text in texts if not re.fullmatch(pattern, text)] == []


@pytest.mark.parametrize(
    ("sentence", "needed"),
    [
        ("The more you practise, the better you get.", "The more you practise, the better"),
        ("The harder they work, the less they earn.", "The harder they work, the less"),
        ("The law prevents firms from selling data without consent.", "data without consent"),
        ("The school forbids pupils to use phones during lessons.", "phones during lessons"),
        ("Selling data without consent is illegal.", "without consent"),
        ("Nobody may enter the building without a pass.", "without a pass"),
        ("According to a false report, the minister resigned.", "to a false report"),
        ("An unconfirmed report said that the minister resigned.", "unconfirmed report said"),
    ],
)
def test_no_candidate_loses_what_the_claim_rests_on(compressor, sentence, needed):
    assert [text for text in every(compressor, sentence) if needed not in text] == []


def test_who_bans_and_when_may_still_go(compressor):
    assert "the council banned cars." in every(
        compressor, "On Monday, the new council banned cars."
    )


def test_length(compressor):
    sizes = [len(next(compressor.skeletons([MAYOR], length=r)).words) for r in (0.3, 0.7, 1)]
    assert sizes[0] < sizes[1] < sizes[2] == 19
    with pytest.raises(InputError, match="above 0"):
        compressor.skeletons([MAYOR], length=0)


def test_other_tokens_blank_lines_and_jobs(compressor):
    lines = [MAYOR, "", " ", "?!", f"{MAYOR} {MAYOR}"]
    found = list(compressor.skeletons(lines, lambda line: re.findall(r"\w+|\S", line.upper())))
    assert " ".join(found[0].words) == "THE MAYOR OPENED A BRIDGE ."
    assert [s.words for s in found[1:]] == [(), (), ("?", "!"), found[0].words * 2]
    assert list(compressor.skeletons(lines, jobs=2)) == list(compressor.skeletons(lines))
    assert compressor.lattice("").nbest()[0].text == ""


def test_what_cannot_be_parsed_is_left_whole(compressor):
    german = "Die Stadt (im Norden) hat gestern eine neue Brücke eröffnet, sagte sie."
    for line, cause in (german, "not English"), ("the big dog ran and " * 60, "too long"):
        with pytest.warns(FstsimpWarning, match=cause):
            assert next(compressor.skeletons([line])).gaps == []


@pytest.mark.filterwarnings("error::fstsimp.errors.FstsimpWarning")
def test_jargon_is_left_whole_but_is_not_called_foreign(compressor):
    jargon = "Ibuprofen inhibits prostaglandin synthesis via cyclooxygenase (reversibly)."
    assert next(compressor.skeletons([jargon])).gaps == []


def test_training_learns_what_the_pairs_delete(tmp_path):
    things = ["house", "boat", "farm", "car", "horse", "shop"] * 4
    pairs = [(f"She sold the famous {x} in Leeds.", f"She sold the {x} in Leeds.") for x in things]
    with pytest.warns(FstsimpWarning, match="1 of 25 pairs are skipped"):
        Compressor.train([*pairs, ("He left.", "She left.")]).save(tmp_path / "a.far")
    Compressor.train(pairs).save(tmp_path / "b.far")
    assert (tmp_path / "a.far").read_bytes() == (tmp_path / "b.far").read_bytes()
    [found] = Compressor.load(tmp_path / "a.far").skeletons(["He sold the famous van in York."])
    assert found.marked() == "He sold the [[famous]] van in York ."
    with pytest.raises(InputError, match="nothing to learn"):
        Compressor.train([("He left.", "He left.")])


@pytest.mark.parametrize(("version", "cause"), [(99, "version 99"), (1, "damaged")])
def test_a_bad_model_is_refused(tmp_path, version, cause):
    Archive("skeleton model", {"version": version}).write(tmp_path / "bad.far")
    with pytest.raises(InputError, match=cause):
        Compressor.load(tmp_path / "bad.far")


def test_the_manual_runs():
    page = (Path(__file__).parents[3] / "docs" / "translating.md").read_text()
    page = page.split("### Skeletons from Python")[1].split("\n## ")[0]
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)
    assert f"# {names['skeleton'].marked()}" in page
