"""Text whose accents are saved apart from their letters gives the clean text's result."""

from functools import partial
from pathlib import Path
from unicodedata import normalize

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.syntax import read_conllu, read_trees
from fstsimp.text import sentence_spans
from fstsimp.text.accents import composed_with_places

nfc, nfd = partial(normalize, "NFC"), partial(normalize, "NFD")

PAIRS = [
    (f"{who} purchased a {what} (a good one).", f"{who} purchased a {what}.")
    for who in ("Zoë", "É. Müller")
    for what in ("café", "piñata")
]
TEXT = "José purchased two cafés. Zoë (née Brontë) met É. Müller in 서울.\n"


@given(st.text("ae .\u0301\u0323\u0308é\u212b\u1109\u1165\u11af"))
def test_every_cut_of_the_composed_text_has_its_place(text):
    plain, places = composed_with_places(text)
    assert nfc(plain) == nfc(text) and list(places) == sorted(set(places))
    assert (len(places), places[0], places[-1]) == (len(plain) + 1, 0, len(text))
    for offset, character in enumerate(plain):
        if character in " .":
            assert nfc(text[: places[offset]]) == nfc(plain[:offset])


def test_sentences_and_parses(parse):
    def analysis(text):
        sentences = [parse(text[start:end]) for start, end in sentence_spans(text)]
        return [[(t.form, t.lemma, t.tag, t.head) for t in s.tokens] for s in sentences]

    assert analysis(nfd(TEXT)) == analysis(TEXT) and len(analysis(TEXT)) == 2


def test_simplify_keeps_the_bytes_that_it_does_not_edit(simplifier):
    clean = simplifier.simplify(TEXT)
    assert clean != TEXT and simplifier.simplify(nfd(TEXT)) == nfd(clean)


@pytest.mark.parametrize("start", [["train"], ["skeleton", "--train"]])
def test_training_gives_the_same_bytes(command, start):
    for name, form in ("clean", nfc), ("apart", nfd):
        Path("pairs").write_text(form("".join(f"{a}\t{b}\n" for a, b in PAIRS)))
        assert command(*start, "pairs", "-o", name)[0] == 0
    assert Path("clean").read_bytes() == Path("apart").read_bytes()


def test_treebanks(tmp_path):
    (tmp_path / "trees").write_text(nfd("(NP (NN café))"))
    (tmp_path / "graphs").write_text(nfd("1 cafés café NOUN NNS _ 0 root _ _"))
    assert [leaf.word for leaf in read_trees(tmp_path / "trees")[0].leaves()] == ["café"]
    [token] = read_conllu(tmp_path / "graphs")[0].tokens
    assert (token.form, token.lemma) == ("cafés", "café")


def test_evaluate(command):
    Path("clean").write_text(TEXT)
    Path("apart").write_text(nfd(TEXT))
    files = "--source", "clean", "--reference", "clean", "--output"
    assert command("evaluate", *files, "apart") == command("evaluate", *files, "clean")
