import gzip

import pytest

from fstsimp.lexicon import Entry, Lexicon
from fstsimp.lexicon.sources import WordData
from fstsimp.simplify import Corpus, train
from fstsimp.simplify.training import synonym_test

SYNSETS = {
    "doll": "marionette|puppet",
    "middle": "median|average",
    **{f"usual{number}": "average" for number in range(3)},
}
SENSES = {
    "marionette": "doll",
    "puppet": "doll",
    "median": "middle",
    "average": "usual0|usual1|usual2|middle",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("words")
    tables = {
        "synsets": [f"{key}\t{members}\t\t" for key, members in SYNSETS.items()],
        "senses": [f"{word}\tn\t{keys}" for word, keys in SENSES.items()],
    }
    for name, rows in tables.items():
        text = "\n".join(["header", *rows])
        (folder / f"wordnet.{name}.tsv.gz").write_bytes(gzip.compress(text.encode()))
    return folder


@pytest.fixture(scope="module")
def words(folder):
    return WordData.read(folder)


def test_only_an_easier_synonym_passes(words):
    is_synonym = synonym_test(words, Lexicon())
    assert is_synonym("marionette", "puppet", "NOUN")
    assert not is_synonym("puppet", "marionette", "NOUN")
    assert not is_synonym("marionette", "toy", "NOUN")
    assert not is_synonym("marionette", "puppet", "VERB")


def test_a_rare_sense_of_the_new_word_fails_unless_the_lexicon_has_the_swap(words):
    swap = "median", "average", "NOUN"
    assert not synonym_test(words, Lexicon())(*swap)
    assert not synonym_test(words, Lexicon([Entry("median", "noun", "middle")]))(*swap)
    assert synonym_test(words, Lexicon([Entry("median", "noun", "average")]))(*swap)


def test_training_uses_the_filter(folder):
    pairs = [
        (f"The {old} {verb}.", f"The {new} {verb}.")
        for old, new in (("marionette", "puppet"), ("chandelier", "lamp"))
        for verb in ("fell", "broke", "moved", "vanished", "burned")
    ]
    rules = train(Corpus.parse(pairs), words=folder).rules.by_file[-1]
    assert {rule.name.partition("-")[0] for rule in rules} == {"marionette2puppet"}
