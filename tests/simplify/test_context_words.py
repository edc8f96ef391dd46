"""--context: its choices and vetoes under set scores, and under a real masked model."""

import pickle
from dataclasses import replace
from types import SimpleNamespace

import pytest

from fstsimp import Simplifier
from fstsimp.bundle import bundled
from fstsimp.english.contrasts import contrast
from fstsimp.errors import InputError
from fstsimp.lexicon import Entry, Lexicon
from fstsimp.lexicon.fitting import Fitting, Swap
from fstsimp.lexicon.table import read_table
from fstsimp.simplify import context_words
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options

MODEL = "distilbert/distilbert-base-uncased"
ENTRIES = [
    Entry("purchase", "verb", "buy"),
    Entry("minute", "adj", "tiny"),
    Entry("conductor", "noun", "wire"),
    Entry("frigid", "adj", "cold", ("with=water",)),
    Entry("vital force", "term"),
]


@pytest.fixture(scope="module")
def words_only():
    options = Options(mode="faithful", without=("authored-rules", "harvested"))
    return Simplifier(replace(Model.load(), lexicon=Lexicon(ENTRIES)), options)


@pytest.fixture
def liking(monkeypatch):
    """Stand in for the model: a swap fits if its words are listed for a word of its sentence."""

    def install(**liked):
        def scores(swaps):
            return [
                -float(fits.index(" ".join(swap.words))) if " ".join(swap.words) in fits else -20.0
                for swap in swaps
                for fits in [[w for cue in liked if cue in swap.sentence.text for w in liked[cue]]]
            ]

        fitting = SimpleNamespace(sense=scores, idiom=scores, is_one_piece=lambda words: True)
        monkeypatch.setattr(context_words, "_fitting", lambda _: fitting)
        return {"context": "set-scores"}

    return install


@pytest.fixture(scope="module")
def real():
    pytest.importorskip("torch")
    pytest.importorskip("transformers")
    return {"context": MODEL}


def test_the_best_listed_synonym_is_inflected_and_named(words_only, liking):
    result = words_only.explain("They erected a wall.", **liking(wall=["demolished", "built"]))
    assert result.text == "They built a wall."
    assert [edit.rule for edit in result.edits] == ["context: erect -> build"]


@pytest.mark.parametrize(
    "text", ['He wrote "we erected a wall" there.', "The wall has a vital force."]
)
def test_quotations_and_fixed_terms_stay(words_only, liking, text):
    assert words_only.simplify(text, **liking(wall=["built", "key"])) == text


def test_a_form_of_one_verb_is_not_taken_for_another(words_only, liking):
    options = liking(club=["set up"])
    assert words_only.simplify("She founded a club.", **options) == "She set up a club."
    assert words_only.simplify("A club was found.", **options) == "A club was found."


def test_a_term_to_keep_stays(words_only, liking):
    text = "They erected a wall."
    assert words_only.simplify(text, keep="erected", **liking(wall=["built"])) == text


def test_an_entry_that_lacks_only_its_cue_is_a_choice(words_only, liking):
    text = "It was a frigid night."
    assert words_only.simplify(text) == text
    assert words_only.simplify(text, **liking(night=["cold"])) == "It was a cold night."


def test_two_words_do_not_become_one(words_only, liking):
    text = "They detected the old fault in the very long pipe and then located the leak."
    assert words_only.simplify(text, **liking(leak=["found"])).count("found") == 1


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_word_has_one_replacement_through_a_document(words_only, liking, jobs):
    options = liking(wall=["built"], tent=["put up", "built"], sign=["put up"])
    pieces = [f"They erected a {thing}." for thing in ("wall", "tent", "sign")]
    expected = ["They built a wall.", "They built a tent.", "They erected a sign."]
    results = words_only.stream(pieces, jobs=jobs, one_document=True, **options)
    assert [best.text for [best] in results] == expected
    assert words_only.simplify(" ".join(pieces), **options) == " ".join(expected)
    assert words_only.simplify(pieces[1], **options) == "They put up a tent."


def test_no_bundled_synonym_is_an_opposite():
    entries = read_table(bundled("synonyms.tsv"))
    assert len(entries) > 1000
    assert [str(entry) for entry in entries if contrast(entry.headword, entry.replacement)] == []


def test_the_model_picks_the_sense(words_only, real):
    texts = ["Prices declined sharply last year.", "She declined to answer the question."]
    first, second = (best.text for [best] in words_only.stream(texts, **real))
    assert first in ("Prices fell sharply last year.", "Prices dropped sharply last year.")
    assert second == "She refused to answer the question."


def test_the_model_vetoes_only_the_wrong_sense(words_only, real):
    text = "The conductor of the orchestra purchased a house."
    assert words_only.simplify(text) == "The wire of the orchestra bought a house."
    assert words_only.simplify(text, **real) == "The conductor of the orchestra bought a house."


def test_scores_depend_on_neither_the_batch_nor_the_line_breaks(parse, real):
    model = context_words._fitting(MODEL)._model
    texts = ["They erected a wall.", "They erected\n  a wall.", "We erected " + "a 猫 [MASK] " * 40]
    swaps = [Swap(parse(text), range(1, 2), ["built"]) for text in texts]
    together = Fitting(model).sense(swaps)
    assert together == [Fitting(model).sense([swap])[0] for swap in swaps]
    assert together[0] == together[1] != together[2]


def test_workers_give_the_same_results(words_only, real):
    texts = ["Prices declined sharply.", "She declined to answer.", "They erected a wall."]
    forked = list(words_only.stream(texts, jobs=2, **real))
    assert forked == list(words_only.stream(texts, **real))
    assert pickle.loads(pickle.dumps(Options(**real))) == Options(**real)


def test_a_missing_model_fails_at_loading(command):
    with pytest.raises(InputError, match="no such folder"):
        Simplifier.load(context="./nowhere/at/all")
    status, output, errors = command("simplify", "--text", "Hi.", "--context", "./nowhere/at/all")
    assert status and not output and "no such folder" in errors
