from dataclasses import replace

import pytest

from fstsimp import FstsimpWarning, Simplifier
from fstsimp.automata import Archive
from fstsimp.errors import InputError
from fstsimp.lexicon import Lexicon
from fstsimp.simplify import Corpus, train
from fstsimp.syntax import project, write_conllu

NEW = "The baker purchased a van (French: fourgon)."


@pytest.fixture(scope="module")
def corpus(toy_pairs):
    return Corpus.parse(toy_pairs)


@pytest.mark.parametrize("guarded", [True, False])
def test_a_model_generalises_and_survives_saving(corpus, tmp_path, guarded):
    train(corpus, guarded=guarded).save(tmp_path / "m.far")
    assert Simplifier.load(tmp_path / "m.far").simplify(NEW) == "The baker bought a van."


@pytest.mark.parametrize(("grammar", "levels"), [("km", {1}), ("augmented-km", {1, 2, 3})])
def test_the_baselines_only_delete(toy_pairs, grammar, levels):
    # A context must recur to be kept, so every aside has to hang in the same place.
    pairs = [(normal.replace("French: bien", "a good one"), simple) for normal, simple in toy_pairs]
    simplifier = train(Corpus.parse(pairs), grammar=grammar, guarded=False)
    assert simplifier.simplify(NEW, method="stsg") == "The baker purchased a van."
    assert {rule.level for rule in simplifier.grammar.rules()} == levels


def test_training_gives_the_same_bytes_whatever_the_jobs(toy_pairs, tmp_path, monkeypatch):
    monkeypatch.setattr("fstsimp.simplify.tuning.SMALL_SET_ROUNDS", 1)
    dev = {"dev_sources": [NEW], "dev_references": [["The baker bought a van."]]}
    for jobs in 1, 2:
        train(Corpus.parse(toy_pairs, jobs=jobs), jobs=jobs, **dev).save(tmp_path / str(jobs))
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


def test_tuning_follows_the_references(corpus, monkeypatch):
    monkeypatch.setattr("fstsimp.simplify.training.bundled_lexicon", Lexicon)  # it is not tuned
    wanted = "The baker purchased a van."
    tuned = train(corpus, dev_sources=[NEW], dev_references=[[wanted]], metric="bleu")
    assert tuned.simplify(NEW) == wanted


def test_parsed_files_train_too(corpus, tmp_path):
    for side, name in enumerate(("normal", "simple")):
        sentences = [pair[side].sentences[0] for pair in corpus.pairs]
        write_conllu(tmp_path / f"{name}.conllu", sentences)
        (tmp_path / f"{name}.ptb").write_text("\n".join(str(project(s)) for s in sentences))
    for end, kind in ("conllu", "projected"), ("ptb", "treebank"):
        given = Corpus.read_parallel(tmp_path / f"normal.{end}", tmp_path / f"simple.{end}")
        assert given.tree_kind == kind
        assert "bought" in train(given).simplify(NEW)


def test_unusable_pairs_are_reported(toy_pairs):
    with pytest.warns(FstsimpWarning, match="skipping 1 pair"):
        train(Corpus.parse([*toy_pairs, ("Hello.", "")]))
    with pytest.raises(InputError, match="no sentence pairs"):
        train(Corpus.parse([]))


def test_a_newer_or_partial_model_is_refused(corpus, tmp_path):
    path = tmp_path / "m.far"
    train(corpus).save(path)
    archive = Archive.read(path)
    replace(archive, settings={**archive.settings, "version": 99}).write(path)
    with pytest.raises(InputError, match="m.far: .*upgrade"):
        Simplifier.load(path)
    replace(archive, blobs={}).write(path)
    with pytest.raises(InputError, match="m.far: the simplifier is damaged"):
        Simplifier.load(path)


def test_a_respaced_copy_of_a_pair_counts_once():
    pair, copy = ("He left (at last).", "He left."), ("He left -LRB- at last -RRB- .", "He left .")
    assert Corpus.parse([pair, copy, ("She left.", "She went.")]).usable() == [0, 2]
