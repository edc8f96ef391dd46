"""Version 1 of every format opens whole and can be used."""

import json
import re
from pathlib import Path

import pytest

from fstsimp import Lattice, Simplifier, translate
from fstsimp.align import align, read_documents, read_gold, write_alignments
from fstsimp.automata import Archive
from fstsimp.dependency import RuleSet
from fstsimp.simplify import Edit, apply_edits
from fstsimp.simplify.model import authored_rules
from fstsimp.stsg import read_tiburon

FILES = Path(__file__).parent / "files"
PATHS = [("the café [opens]", 0.5), ("the old café [opens]", 1.25)]


def paths(lattice):
    return [(found.text, found.cost) for found in lattice.nbest(9)]


def keys(record, prefix=""):
    """Every key of a JSON value, however deep, with the type of what it holds."""
    if isinstance(record, list):
        return {key for item in record for key in keys(item, prefix)}
    if not isinstance(record, dict):
        return set()
    own = {(prefix + key, type(value)) for key, value in record.items()}
    return own.union(*(keys(value, f"{prefix}{key}.") for key, value in record.items()))


def test_archive():
    archive = Archive.read(FILES / "archive.far", kind="example")
    assert archive.settings == {"order": 3, "names": ["é", None]}
    assert archive.blobs == {"notes": bytes(range(256))}
    assert {name: paths(Lattice(fst)) for name, fst in archive.machines.items()} == {"words": PATHS}


@pytest.mark.parametrize("suffix", ["far", "fst", "txt"])
def test_lattice(suffix):
    assert paths(Lattice.load(FILES / f"lattice.{suffix}")) == PATHS


def test_gappy_acceptor():
    acceptor = translate.gappy.GappyAcceptor.load(FILES / "acceptor.far")
    assert (acceptor.loops, acceptor.miss_cost) == ("sigma", 2)
    full = Lattice.from_nbest([("the old café", 1), ("a café", 0)])
    assert paths(full @ acceptor) == [("the old café", 1.25), ("a café", 2.25)]


def test_simplifier_model_keeps_its_rules():
    simplifier = Simplifier.load(FILES / "model.far")
    harvested = {f"purchase2buy-obj{form}" for form in ("", "-base", "-ing", "-perfect")}
    assert {rule.name for rule in simplifier.rules} >= {"start", "boat", "made-active", *harvested}
    assert [(rule.count, rule.seen) for rule in simplifier.grammar.rules()] == [(3, 9), (6, 9)]


@pytest.mark.parametrize(
    ("source", "options", "wanted"),
    [
        ("The nurse purchased a van.", {"method": "stsg"}, "bought a van"),
        ("The nurse purchased a van.", {"method": "dependency"}, "bought a van"),
        ("They will commence the work.", {"mode": "faithful"}, "start the work"),
        ("The storm damaged the vessels.", {}, "the boats"),
        ("The storm damaged the vessels.", {"mode": "concise"}, "the boats"),
    ],
)
def test_simplifier_model_offers_the_edits_of_each_part(source, options, wanted):
    results = Simplifier.load(FILES / "model.far").nbest(source, 5, **options)
    assert any(wanted in result.text for result in results)


def test_simplifier_model_loses_nothing_when_saved_again(tmp_path):
    Simplifier.load(FILES / "model.far").save(tmp_path / "again.far")
    old, new = Archive.read(FILES / "model.far"), Archive.read(tmp_path / "again.far")
    assert set(old.blobs.values()) <= set(new.blobs.values())
    for name in "pairs", "length", "training":
        assert new.settings[name] == old.settings[name]
    for name, weights in old.settings["weights"].items():
        assert weights.items() <= new.settings["weights"][name].items()


def test_translation_model():
    model = translate.Model.load(FILES / "translation.far")
    stored = Archive.read(FILES / "translation.far").settings
    assert model.weights["hiero"].weights == dict(stored["weights"]["hiero"])
    assert (model.source.language, model.target.language, model.max_span) == ("en", "de", 10)
    rules = list(model.grammar)
    assert len(rules) == 65 and "Bäcker" in model.lm
    features = (0.28125, 0.28125, 0, 0, 1, 0, 0, 1, 0)
    links = ((1, 1), (3, 3))
    assert translate.Rule((1, "dog", 2, "."), (1, "Hund", 2, "."), features, links) in rules
    assert translate.Translator(model).translate("The bird waits.") == "Der Vogel wartet."


def test_skeleton_model(tmp_path):
    compressor = translate.Compressor.load(FILES / "skeleton.far")
    [skeleton] = compressor.skeletons(["The mayor opened a bridge on Friday."])
    assert skeleton.marked() == "The mayor opened a bridge [[on Friday]] ."
    compressor.save(tmp_path / "again.far")
    old, new = Archive.read(FILES / "skeleton.far"), Archive.read(tmp_path / "again.far")
    assert json.loads(new.blobs["weights"]) == json.loads(old.blobs["weights"])


def test_rule_file(command):
    rules = RuleSet.read([FILES / "mine.rules"])
    assert [(rule.name, rule.kind) for rule in rules] == [
        ("boat", "word"),
        ("made-active", "voice"),
    ]
    status, out, _ = command("rules", FILES / "mine.rules")
    assert not status and "2 examples, 0 failed" in out


def test_tiburon_export():
    stored = Simplifier.load(FILES / "model.far").grammar
    assert list(read_tiburon(FILES / "grammar.xr").rules()) == list(stored.rules())


def test_tiburon_export_with_backslash_escapes_and_levels():
    rules = read_tiburon(FILES / "symbols.xr").rules()
    assert {(*rule.source, *rule.target, rule.state, rule.level) for rule in rules} == {
        *((f"SYM({symbol})", "SYM(sign)", "SYM", 1) for symbol in ['"', "%", "\\", "u.s."]),
        (".(!)", ".(.)", ".", 2),
    }


def test_simplified_json_lines(command):
    old = json.loads((FILES / "simplified.jsonl").read_text("utf-8"))
    edits = [Edit(**edit) for edit in old["edits"]]
    assert edits and apply_edits(old["source"], edits) == old["text"]
    Path("in.txt").write_text(old["source"])
    _, out, _ = command("simplify", "in.txt", "--model", FILES / "model.far", "--format", "jsonl")
    assert keys(old) <= keys(json.loads(out))


def test_aligned_json_lines(tmp_path):
    path = FILES / "aligned.jsonl"
    [pair] = read_documents(path)
    assert (pair.id, pair.lang, len(pair.original.paragraphs)) == ("roof", "en", 2)
    assert pair.simple.paragraphs[0] == ("The café closed.", "The roof leaked.")
    assert read_gold(path)["roof"].links == {(0, 0), (0, 1), (1, 2)}
    write_alignments(tmp_path / "again.jsonl", align([pair]))
    old, new = (json.loads(p.read_text("utf-8")) for p in (path, tmp_path / "again.jsonl"))
    assert keys(old) <= keys(new)


def test_a_rule_file_may_use_every_list_and_condition_that_was_bundled():
    defined = re.findall(
        r"^(?:LIST|DEFINE) ([\w-]+)", "".join(dict(authored_rules()).values()), re.M
    )
    assert set((FILES.parent / "rule_names.txt").read_text().split()) <= set(defined)
