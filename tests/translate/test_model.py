import pickle

import pynini
import pytest

from fstsimp.automata import Archive
from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel, estimate
from fstsimp.translate.grammar import Grammar, Rule
from fstsimp.translate.model import Model
from fstsimp.translate.preparing import Preparer
from fstsimp.tuning import LogLinear

RULES = [
    Rule(("red", 1), (1, "rouge"), (0.1, 1.0), ((0, 1),)),
    Rule(("summer",), ("l'", "été"), (0.7, 0.0), ((0, 0), (0, 1))),
    Rule(("summer",), (), (2.5, 0.0)),
]


@pytest.fixture
def model():
    return Model(
        Grammar.from_rules(RULES, ["p", "gaps"]),
        {"hiero": LogLinear({"p": 1, "lm": 0.5}), "other": LogLinear({"lm": 2})},
        LanguageModel.from_bytes(estimate([["l'", "été", "rouge"]], 2).encode()),
        Preparer("en", {"red": "red"}),
        Preparer("fr"),
        max_span=7,
        full_nesting=True,
    )


@pytest.fixture
def path(model, tmp_path):
    model.save(tmp_path / "model.far")
    return tmp_path / "model.far"


def test_saving_and_pickling_keep_everything(model, path, tmp_path):
    copy = pickle.loads(pickle.dumps(Model.load(path)))
    assert list(copy.grammar) == RULES
    assert copy.weights == model.weights and copy.weights["hiero"].names == ("p", "lm")
    assert copy.lm.cost(["été"]) == model.lm.cost(["été"])
    assert (copy.source, copy.target) == (model.source, model.target)
    assert (copy.max_span, copy.full_nesting, copy.pass_through) == (7, True, True)
    copy.save(tmp_path / "again.far")
    assert (tmp_path / "again.far").read_bytes() == path.read_bytes()


def test_a_bare_model_is_stored(tmp_path):
    Model(Grammar.from_rules([], []), {"hiero": LogLinear({})}).save(tmp_path / "bare.far")
    copy = Model.load(tmp_path / "bare.far")
    assert (len(copy.grammar), copy.lm, copy.source) == (0, None, Preparer())


def refused(archive, path, cause="damaged"):
    archive.write(path)
    with pytest.raises(InputError, match=cause) as caught:
        Model.load(path)
    return caught.value.path == path


def test_every_entry_is_needed_and_checked(path, tmp_path):
    whole = Archive.read(path)
    for part, junk in ("settings", [[0]]), ("blobs", b"[1] "), ("machines", pynini.accep("ab")):
        for name in getattr(whole, part):
            archive = Archive.read(path)
            getattr(archive, part)[name] = junk
            assert refused(archive, tmp_path / "bad.far"), name
            del getattr(archive, part)[name]
            assert refused(archive, tmp_path / "bad.far"), name


@pytest.mark.parametrize(
    ("name", "first_byte", "cause"),
    [("targets", 99, "vocabulary"), ("targets", 2, "variables"), ("links", 1, "two words")],
)
def test_tables_must_agree(path, name, first_byte, cause):
    archive = Archive.read(path)
    archive.blobs[name] = bytes([first_byte]) + archive.blobs[name][1:]
    assert refused(archive, path, cause)


def test_a_newer_model_and_another_kind_are_named(path):
    archive = Archive.read(path)
    archive.settings["version"] = 2
    assert refused(archive, path, "upgrade fstsimp")
    assert refused(Archive("lattice"), path, "not a translation model")
