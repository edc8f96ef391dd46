import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.simplify import Result, apply_edits
from fstsimp.simplify.derivations import Choice, OutputToken
from fstsimp.simplify.edits import list_edits
from fstsimp.simplify.result import best_combinations
from fstsimp.simplify.spacing import Layout, detokenise
from fstsimp.simplify.surface import mend


def rewritten(sentence, plan):
    """A plan lists source token numbers, new words, and (token, new word) replacements."""
    tokens = sentence.tokens
    choice = Choice("rule", {}, range(len(tokens)))
    pieces = []
    for step in plan:
        if isinstance(step, int):
            pieces.append(OutputToken(tokens[step].form, tokens[step].tag, step))
        else:
            source, word = step if isinstance(step, tuple) else (-1, step)
            pieces.append(OutputToken(word, "NN", source, choice))
    pieces, layout = mend(pieces, sentence), Layout(sentence)
    assert apply_edits(sentence.text, list_edits(pieces, [choice], layout)) == layout.text(pieces)
    return layout.text(pieces)


@pytest.mark.parametrize(
    ("source", "plan", "expected"),
    [
        ("It is an old boat.", [0, 1, 2, 4, 5], "It is a boat."),
        ("A senior cook left.", [0, (1, "old"), 2, 3, 4], "An old cook left."),
        ("However, the cook left.", [1, 2, 3, 4, 5], "The cook left."),
        ("however, the cook left", [2, 3, 4], "the cook left"),
        ("Today iPods sell.", [1, 2, 3], "iPods sell."),
        ("She left, sadly.", [0, 1, 2, 4], "She left."),
        ("The cook left early.", [3, 0, 1, 2, 4], "Early the cook left."),
        ("He said “go”  twice today.", [0, 1, 2, 3, 4, 5, 7], "He said “go”  twice."),
        ('We then "won" it.', [0, 2, 3, 4, 5, 6], 'We "won" it.'),
        ("It costs about $5 (net).", [0, 1, 3, 4, 8], "It costs $5."),
        ("He left the U.S. early.", [0, 1, 2, 3, 5], "He left the U.S."),
        ("He left -LRB- sadly -RRB- today .", [0, 1, 2, 3, 4, 6], "He left -LRB- sadly -RRB- ."),
        ("It was very\nold.", [0, 1, 3, 4], "It was\nold."),
        ("She ran and he hid.", [0, 1, ".", 3, 4, 5], "She ran. He hid."),
        ("THEY PURCHASED IT.", [0, (1, "bought"), 2, 3], "THEY BOUGHT IT."),
    ],
)
def test_edited_text_reads_as_ordinary_text(parse, source, plan, expected):
    assert rewritten(parse(source), plan) == expected


@given(st.lists(st.integers(0, 13) | st.sampled_from(["new", ",", "."]), max_size=12))
def test_the_edits_give_the_output_for_any_derivation(parse, plan):
    sentence = parse("An owl, she said,  “won’t fly” (yet).")
    assert "owl" in rewritten(sentence, [1, *plan]).lower()


def test_detokenise():
    words = ["She", "did", "n't", "say", '"', "yes", '"', "(", "twice", ")", "."]
    assert detokenise(words) == 'She didn\'t say "yes" (twice).'


@given(st.lists(st.lists(st.integers(0, 9), min_size=1, max_size=4), max_size=3), st.integers(1, 9))
def test_best_combinations_equal_enumeration(costs, n):
    from itertools import product

    lists = [[Result("", "", cost=cost) for cost in sorted(each)] for each in costs]
    found = [sum(result.cost for result in taken) for taken in best_combinations(lists, n)]
    assert found == sorted(map(sum, product(*costs)))[:n]
