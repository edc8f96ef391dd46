"""The bundled parser: its decoder, windows, lemmas, confidence and file."""

import multiprocessing
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.bundle import bundled
from fstsimp.errors import InputError
from fstsimp.syntax import Token, load_parser, parse_cached
from fstsimp.syntax.builtin import parser as builtin
from fstsimp.syntax.builtin.decoding import best_tree
from fstsimp.syntax.builtin.features import Features, windows
from fstsimp.syntax.builtin.lemmas import lemma_of
from fstsimp.syntax.builtin.model_file import ParserModel

FILE = bundled(builtin.BUNDLED)
TEXT = "The nurse, who had seen the rash before, gave the boy a well-known cream."


@pytest.fixture(scope="module")
def model():
    return ParserModel.read(FILE)


def is_tree(heads):
    reached = {0}
    for _ in heads:
        reached |= {word for word, head in enumerate(heads) if head in reached}
    return len(reached) == len(heads) and heads[1:].count(0) == 1


@settings(max_examples=150)
@given(st.integers(2, 6), st.integers(0, 10**6), st.sampled_from([2, 100]))
def test_the_decoder_finds_the_best_tree(size, seed, levels):
    scores = np.random.default_rng(seed).integers(levels, size=(size, size))

    def total(heads):
        return sum(scores[word, heads[word]] for word in range(1, size))

    trees = filter(is_tree, product([0], *[range(size)] * (size - 1)))
    found = best_tree(scores)
    assert is_tree(found) and total(found) == max(map(total, trees))


@given(st.integers(1, 80), st.integers(6, 20))
def test_each_word_is_read_in_some_window(size, width):
    pieces, places = list(range(100, 102 + size)), list(range(size + 1))
    found = windows(Features(pieces, pieces, places, places), width)
    assert all(len(row) == len(found["positions"]) <= width for row in found["pieces"])
    assert all((row[0], row[-1]) == (pieces[0], pieces[-1]) for row in found["pieces"])
    assert np.ravel(found["pieces"])[found["first"]].tolist() == pieces[:-1]


def test_a_sentence_longer_than_the_encoder_reads(parse):
    tokens = parse("; ".join(["the cardiologist prescribed a thrombolytic"] * 100)).tokens
    articles = [i for i, token in enumerate(tokens) if token.form == "the"]
    assert len(tokens) == 599 and is_tree([0] + [token.head + 1 for token in tokens])
    assert sum(tokens[i].head == i + 1 for i in articles) >= 90


def test_stretches_of_a_huge_text_are_joined_with_no_confidence(parse, monkeypatch):
    monkeypatch.setattr(builtin, "_MOST_WORDS", 4)
    tokens = parse("The dog barked. The cat left.").tokens
    assert [token.head for token in tokens] == [1, 2, -1, 2, 5, 6, 2, 6]
    assert tokens[6].confidence == 0


@pytest.mark.parametrize("change", [str.lower, str.upper, lambda text: text[:-1]])
def test_case_and_the_full_stop_do_not_change_a_plain_parse(parse, change):
    found, wanted = ([(t.head, t.relation) for t in parse(s).tokens] for s in (change(TEXT), TEXT))
    assert found == wanted[: len(found)]


@pytest.mark.parametrize(
    ("tag", "pairs"),
    [
        ("NNS", "neuropathies neuropathy cytokines cytokine bronchi bronchus MRIs mri 1990s 1990s"),
        ("NNS", "tortfeasors tortfeasor species species leaves leaf teeth tooth"),
        ("VBN", "intubated intubate stented stent estopped estop co-written co-write fled flee"),
        ("VBG", "titrating titrate lying lie"),
        ("JJR", "older old more more"),
        ("NNPS", "States States"),
        ("PRP", "Them they me I"),
    ],
)
def test_lemmas(model, tag, pairs):
    words = pairs.split()
    assert [lemma_of(word, tag, model.lemmas) for word in words[::2]] == words[1::2]


def test_a_jumble_gets_less_confidence_than_a_sentence(parse):
    sound, jumbled = (
        np.mean([token.confidence for token in parse(text).tokens])
        for text in (TEXT, " ".join(sorted(TEXT.split())))
    )
    assert sound > 0.9 > 0.75 > jumbled


def test_confidence_is_optional_and_survives_the_cache(parse):
    assert Token("a", "a", "DET", "DT", -1, "root", 0, 1).confidence == 1
    parse_cached([TEXT])
    assert repr(parse_cached([TEXT])) == repr([parse(TEXT)])


def test_a_processor_without_vnni_gives_the_same_parse(parse, monkeypatch):
    monkeypatch.setattr(builtin, "_has_vnni", lambda: False)
    assert builtin.BuiltinParser().parse([TEXT]) == [parse(TEXT)]


def described(text):
    return repr(load_parser().parse([text]))


def test_a_forked_child_parses_as_its_parent_does():
    wanted = described(TEXT)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(described, [TEXT]).get(60) == wanted


def test_the_bundled_file_is_small_and_gives_credit(model):
    assert FILE.stat().st_size <= 25_000_000
    assert all(name in model.credit for name in ("MiniLM", "EWT", "GUM"))


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: b"", "not a parser"),
        (lambda data: data[:60], "not a parser"),
        (lambda data: data[:5000], "damaged or cut short"),
        (lambda data: data[:-1] + b"?", "damaged or cut short"),
        (lambda data: data[:200].replace(b"version=1", b"version=2"), "newer fstsimp"),
    ],
)
def test_a_damaged_file(tmp_path, damage, cause):
    (tmp_path / "mine").write_bytes(damage(FILE.read_bytes()))
    with pytest.raises(InputError, match=f"mine: .*{cause}"):
        load_parser(f"builtin:{tmp_path / 'mine'}").parse(["Go."])


@pytest.mark.parametrize("part", [{"network": b"junk"}, {"tokenizer": "{}"}, {"tags": []}])
def test_a_malformed_part(model, tmp_path, part, capfd):
    replace(model, **part).write(tmp_path / "mine")
    with pytest.raises(InputError, match="mine: .*malformed"):
        load_parser(f"builtin:{tmp_path / 'mine'}").parse(["Go."])
    assert capfd.readouterr() == ("", "")
