"""The guarantees must hold for every result, even under rules written to break them."""

import re
from itertools import product

import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp import Simplifier
from fstsimp.simplify import apply_edits, guarantees

RECKLESS = r"""
RULE a
  REPLACE mill -> Paris
RULE b
  REPLACE 40 -> 50
RULE c
  REPLACE miles -> yards
RULE d
  DELETE advmod|nummod|nmod*|obl*|amod|appos(?H, ?X)
RULE e
  REPLACE ")" -> too
RULE f
  REPLACE old -> seven
"""

subjects = st.sampled_from(
    ["The old mill", "Anna Berg, a nurse,", "The mill (not the farm)", "The `a (b` tool"]
)
verbs = st.sampled_from(["sold insulin", "did not sell insulin", "never purchased insulin"])
tails = st.lists(
    st.sampled_from(
        [
            "for $12",
            "40 miles away",
            "(see https://example.org/a_b)",
            'as "the old cure"',
            "in 1990",
            "through sales@example.org",
            "and moved to Leeds",
        ]
    ),
    max_size=3,
    unique=True,
)
sentences = st.builds(lambda s, v, t: " ".join([s, v, *t]) + ".", subjects, verbs, tails)


@pytest.fixture(scope="module")
def reckless(tmp_path_factory):
    path = tmp_path_factory.mktemp("rules") / "reckless.rules"
    path.write_text(RECKLESS)
    return Simplifier.load(rules=[path])


@given(
    sentences,
    st.sampled_from(["faithful", "balanced", "concise"]),
    st.sampled_from(["combined", "stsg", "dependency"]),
)
def test_every_result_keeps_the_guarantees(reckless, source, mode, method):
    for result in reckless.nbest(source, 25, mode=mode, method=method, keep=["Insulin"]):
        text = result.text
        assert apply_edits(source, result.edits) == text
        assert set(re.findall(r"\d+|Paris|seven", text)) <= set(re.findall(r"\d+", source))
        assert text.count("40") == text.count("40 miles")
        assert text.count("12") == text.count("$12")
        assert "insulin" in text.lower()
        for whole in "https://example.org/a_b", "sales@example.org", "`a (b`":
            assert (whole in text) == (whole in source)
        assert text.count("(") - text.count(")") == source.count("(") - source.count(")")
        assert text.count('"') % 2 == 0
        if mode != "concise":
            assert len(re.findall(r"\b(not|never)\b", text.lower())) >= len(
                re.findall(r"\b(not|never)\b", source)
            )
        if mode == "faithful":
            assert all(word in text for word in re.findall(r"Anna|nurse|farm|Leeds|cure", source))


@pytest.mark.parametrize(
    ("acceptor", "pattern"),
    [
        (guarantees._NEVER, "[23]*"),
        (guarantees._AT_LEAST_ONCE, ".*1.*"),
        (guarantees._FIRST_THEN_SECOND, "(12|2|3)*"),
        (guarantees._SECOND_AFTER_FIRST, "(12|1|3)*"),
        (guarantees._PAIRED, "(3|13*2)*"),
    ],
)
def test_each_acceptor_equals_its_definition(acceptor, pattern):
    for classes in (c for size in range(6) for c in product("123", repeat=size)):
        path = pynini.accep("".join(f"[{c}]" for c in classes))
        accepted = pynini.compose(path, acceptor).start() >= 0
        assert accepted == bool(re.fullmatch(pattern, "".join(classes)))


def test_the_source_comes_back_when_nothing_else_is_allowed(reckless):
    source = "They saw the mill."
    assert reckless.simplify(source, method="dependency", exhaustive=True) == source


def test_keep_beats_deletion_and_replacement(simplifier):
    source = "They purchased a pump (for insulin) in 1990."
    kept = simplifier.simplify(
        source, mode="concise", length=0.3, keep=["purchased", "for insulin"]
    )
    assert "purchased" in kept and "(for insulin)" in kept


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("A myocardial infarction hurts.", "A heart attack hurts."),
        ("Physicians came.", "Experts came."),
        ("She saw a physician.", "She saw an expert."),
        ("They purchased milk.", "They picked up milk."),
        ("Tell us.", "Tell us."),
    ],
)
def test_a_glossary_is_always_used(simplifier, tmp_path, source, expected):
    path = tmp_path / "terms.tsv"
    path.write_text(
        "myocardial infarction\theart attack\nphysician\texpert\npurchase\tpick up\nUS\tAmerica\n"
    )
    result = simplifier.explain(source, glossary=path)
    assert result.text == expected
    assert all(edit.rule.startswith("glossary") for edit in result.edits)
