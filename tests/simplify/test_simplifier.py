import re

import pynini
import pytest

from fstsimp import FstsimpWarning, Simplifier, transducers
from fstsimp.bundle import bundled
from fstsimp.documents import read_document
from fstsimp.errors import InputError
from fstsimp.simplify import apply_edits
from fstsimp.simplify.reading import passages
from fstsimp.text import read_pairs

HARD = (
    "In 1923, the company (then very small) subsequently produced insulin in a large laboratory, "
    "which was located near the river."
)


def test_the_bundled_model_shortens_and_explains(simplifier):
    result = simplifier.explain(HARD, method="stsg", mode="concise")
    assert len(result.text) < len(HARD)
    assert re.fullmatch(r"[A-Z].*\w\.", result.text)
    assert apply_edits(HARD, result.edits) == result.text
    assert all(edit.rule and edit.original == HARD[edit.start : edit.end] for edit in result.edits)


@pytest.mark.parametrize(
    "text",
    ["", " \n", "The  cat\tsat.\r\n\r\n  “Don’t go!”\n", "<eps> [a] ||| <s> \\ (", "?!", "猫"],
)
def test_unchanged_text_comes_back_byte_for_byte(simplifier, text):
    assert simplifier.simplify(text) == text


def test_paragraphs_survive(simplifier):
    one = simplifier.simplify(HARD)
    assert simplifier.simplify(f"  {HARD}  {HARD}\n\n\n{HARD}\n") == f"  {one}  {one}\n\n\n{one}\n"


def test_nbest_is_distinct_sorted_and_begins_with_the_result(simplifier):
    results = simplifier.nbest(HARD, 10)
    assert len({result.text for result in results}) == 10
    assert [result.cost for result in results] == sorted(result.cost for result in results)
    assert results[0].text == simplifier.simplify(HARD)


def test_ten_thousand_best(simplifier):
    assert len({result.text for result in simplifier.nbest(f"{HARD} " * 4, 10_000)}) == 10_000


def test_length_steers_the_output(simplifier):
    texts = [simplifier.simplify(HARD, mode="concise", length=ratio) for ratio in (0.4, 0.75, 1.0)]
    sizes = [len(text.split()) for text in texts]
    assert sizes[0] < sizes[1] < sizes[2]


def test_the_lattice_composes_with_constraints(simplifier):
    lattice = simplifier.lattice(HARD, mode="concise")
    assert lattice.nbest(1)[0].text == simplifier.simplify(HARD, mode="concise")
    best = (lattice @ transducers.require("insulin") @ transducers.max_words(12)).nbest(5)
    assert best
    assert all("insulin" in h.tokens and len(h.text.split()) <= 12 for h in best)


def test_two_hundred_words_are_handled_and_more_pass_through(simplifier):
    sentence = (
        "In the event that it rains, sell " + "the barn (an old one), " * 38 + "and the farm."
    )
    assert simplifier.simplify(sentence, mode="concise").startswith("If it rains")
    endless = "They sold " + "the barn (an old one), " * 90 + "and the farm."
    with pytest.warns(FstsimpWarning, match="250 words"):
        assert simplifier.simplify(endless) == endless


def test_jobs_give_the_same_results(simplifier):
    texts = [HARD.replace("1923", str(year)) for year in range(1900, 1970)]
    assert list(simplifier.stream(texts, jobs=2)) == list(simplifier.stream(texts))


def test_bad_options(simplifier):
    with pytest.raises(InputError, match="length ratio"):
        simplifier.simplify(HARD, length=float("nan"))
    with pytest.raises(TypeError, match="unknown option 'lenght'"):
        Simplifier.load(lenght=0.5)


def test_stock_pynini_reads_the_rules():
    path = bundled("english.far")
    assert path.stat().st_size <= 30_000_000
    rules = pynini.Far(str(path))["stsg.level1"]
    query = pynini.accep("VBD(purchased) ->", token_type=rules.input_symbols())
    outputs = (query @ rules).paths(output_token_type=rules.output_symbols()).ostrings()
    assert any("VBD(bought)" in output for output in outputs)


def test_no_rule_holds_a_training_sentence(simplifier, data):
    pairs = read_pairs(sorted((data / "simplify").glob("*.train.tsv.gz")))
    sentences = {text.lower() for pair in pairs for text in pair if len(text.split()) > 3}
    for rule in simplifier.grammar.rules(1):
        for side in rule.source, rule.target:
            words = re.findall(r"\(([^() ]+)\)", " ".join(side))
            assert " ".join(words).lower() not in sentences


@pytest.mark.parametrize("marks", ['""', "“”"])
def test_quoted_words_are_never_edited(simplifier, marks):
    said = "They purchased a boat (a red one). We purchased a van. She purchased a farm."
    quotation = marks[0] + said + marks[1]
    text = f"He wrote: {quotation} They purchased a mill."
    assert simplifier.simplify(text) == f"He wrote: {quotation} They bought a mill."
    found = [passage.source for passage in passages(read_document(text))]
    assert found == [f"He wrote: {quotation}", "They purchased a mill."]
