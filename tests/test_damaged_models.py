"""An archive with a sound checksum, but with an entry missing or wrong, is refused by name."""

import pynini
import pytest

from fstsimp import Lattice, translate
from fstsimp.automata import Archive
from fstsimp.dependency import RuleSet
from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel, estimate
from fstsimp.simplify.model import Model, Settings
from fstsimp.simplify.weights import default_weights
from fstsimp.stsg import Grammar
from fstsimp.stsg.rule import Rule
from fstsimp.translate import gappy, grammar
from fstsimp.translate.skeletons.model import DeletionModel
from fstsimp.tuning import LogLinear

DEEP = b"[" * 100_000


def tree_grammar():
    return Grammar.from_rules([Rule(("NN(a)",), ("NN(b)",), "NN")])


def simplifier():
    lm = LanguageModel.from_bytes(estimate([["a", "b"]], order=2).encode())
    settings = Settings("spacy", "projected", 1, 1.0, True, default_weights(True))
    return Model(settings, tree_grammar(), lm, lm, RuleSet([("a", "RULE a\nREPLACE a -> b")]))


def skeleton():
    return DeletionModel({"a": 1.0})


def translation():
    rules = grammar.Grammar.from_rules([grammar.Rule(("a",), ("b",), (1.0,))], ["f"])
    return translate.Model(rules, {"hiero": LogLinear({"f": 1.0})})


def acceptor():
    return gappy.acceptor(Lattice.from_nbest([("a", 1)]))


@pytest.mark.parametrize(
    ("make", "table", "name", "change"),
    [
        (simplifier, "settings", "weights", {}),
        (simplifier, "settings", "weights", lambda sets: sets | {"combined": {"a": 10**400}}),
        (simplifier, "settings", "length", float("nan")),
        (simplifier, "settings", "parser", 1),
        (simplifier, "settings", "own_files", "x"),
        (simplifier, "settings", "pairs", None),
        (simplifier, "blobs", "rules.000.a", b"\xff"),
        (simplifier, "blobs", "rules.000.a", None),
        (simplifier, "blobs", "lm.tags", b""),
        (simplifier, "machines", "stsg.level1", None),
        (simplifier, "machines", "stsg.level1", lambda fst: fst.closure()),
        (simplifier, "machines", "stsg.level1", lambda fst: pynini.arcmap(fst, map_type="to_log")),
        (simplifier, "machines", "stsg.fragments", lambda fst: fst.set_input_symbols(None)),
        (simplifier, "machines", "stsg.fragments", lambda fst: fst.relabel_pairs([], [(2, 99)])),
        (skeleton, "settings", "parser", 1),
        (skeleton, "blobs", "weights", b'{"a": NaN}'),
        (skeleton, "blobs", "weights", DEEP),
        (translation, "settings", "weights", {"hiero": [["f", 10**400]]}),
        (translation, "blobs", "source_cases", DEEP),
        (acceptor, "settings", "skeletons", None),
        (acceptor, "settings", "skeletons", [[[1], 1]]),
        (acceptor, "settings", "miss_cost", 10**400),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_entry(tmp_path, make, table, name, change):
    """`change` is the new entry, a function of the old one, or None to remove it."""
    path, model = tmp_path / "model.far", make()
    model.save(path)
    type(model).load(path)
    archive = Archive.read(path)
    entries = getattr(archive, table)
    old = entries.pop(name)
    if change is not None:
        entries[name] = change(old) if callable(change) else change
    archive.write(path)
    with pytest.raises(InputError, match="model.far: the .* is damaged"):
        type(model).load(path)


def test_a_tree_rule_that_is_spelled_wrongly():
    machines = tree_grammar().machines()
    machines["stsg.level1"].relabel_pairs([], [(3, 99)])
    with pytest.raises(InputError, match="tree grammar is damaged"):
        Grammar(machines).rules_for(("NN(a)",))


def test_a_translation_model_that_weighs_nothing():
    model = translation()
    model.weights["hiero"] = LogLinear({})
    assert translate.Translator(model).translate("a") in ("a", "b")
