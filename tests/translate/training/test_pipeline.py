from itertools import product

import pytest

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.translate.model import Model
from fstsimp.translate.training import counting, train

NOUNS = {"cat": "chat", "dog": "chien", "horse": "cheval", "fish": "poisson"}
COLOURS = {"black": "noir", "white": "blanc", "grey": "gris"}
VERBS = {"eats": "mange", "sleeps": "dort", "plays": "joue"}
PAIRS = [
    (f"The {colour} {noun} {verb}.", f"Le {NOUNS[noun]} {COLOURS[colour]} {VERBS[verb]}.")
    for noun, colour, verb in product(NOUNS, COLOURS, VERBS)
] + [
    (f"The {noun} {verb} with the boy.", f"Le {NOUNS[noun]} {VERBS[verb]} avec le garçon.")
    for noun, verb in product(NOUNS, VERBS)
]
PAIRS += [*NOUNS.items(), *COLOURS.items()] * 5


def test_a_model_knows_words_order_and_case(tmp_path):
    monolingual = iter(["On dort à Paris.", ""])
    train(PAIRS, "en", "fr", order=3, monolingual=monolingual).save(tmp_path / "model.far")
    model = Model.load(tmp_path / "model.far")
    best = {rule.source: rule.target for rule in reversed(list(model.grammar))}
    assert best[("cat",)] == ("chat",)
    assert best["black", "cat"] == ("chat", "noir")
    assert model.source.prepare("The dog.") == ["the", "dog", "."]
    assert model.target.prepare("PARIS dort") == ["Paris", "dort"]
    assert model.lm.order == 3 and "Paris" in model.lm and "Le" not in model.lm
    assert {*model.grammar.names, "lm", "words", "glue"} <= set(model.weights["hiero"].names)


def test_jobs_and_chunks_do_not_change_a_byte(tmp_path, monkeypatch):
    train(PAIRS, "en", "fr").save(tmp_path / "one.far")
    monkeypatch.setattr(counting, "CHUNK", 7)
    train(PAIRS, "en", "fr", jobs=2).save(tmp_path / "two.far")
    assert (tmp_path / "one.far").read_bytes() == (tmp_path / "two.far").read_bytes()


def test_unusable_pairs_are_counted():
    bad = [("", "vide"), ("zz " * 101, "yy " * 101), ("zz", "yy " * 9), ("zz", " ")]
    expected = r"4 of 5 pairs: 2 with an empty side \(first: pair 2\); 1 .* 100 tokens .*; 1 with"
    with pytest.warns(FstsimpWarning, match=expected):
        model = train([PAIRS[0], *bad], "en", "fr", full_nesting=True)
    assert model.grammar.label("zz") is None and model.full_nesting


@pytest.mark.parametrize(
    ("pairs", "language", "options", "cause"),
    [
        ([], "fr", {}, "no sentence pair"),
        ([("a", "")], "fr", {}, "no sentence pair to train on: 1 with an empty side"),
        (["ab"], "fr", {}, "pair 1 must be two strings"),
        ([None], "fr", {}, "pair 1 must be two strings"),
        ([(["a"], ["b"])], "fr", {}, "pair 1 must be two strings"),
        (PAIRS, "French", {}, "its code"),
        (PAIRS, "fr", {"order": 1}, "order"),
        (PAIRS, "fr", {"jobs": 0}, "jobs"),
        (PAIRS, "fr", {"monolingual": "text.txt"}, "list of sentences"),
    ],
)
def test_bad_input_is_named(pairs, language, options, cause):
    with pytest.raises(InputError, match=cause):
        train(pairs, "en", language, **options)
