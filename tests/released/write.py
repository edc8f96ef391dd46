"""How files/ and surface.json were written. This runs with the released code only: see README."""

import inspect
import json
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import surface

import fstsimp
from fstsimp import Lattice, simplify, stsg, translate
from fstsimp.align import Document, DocumentPair, align, write_alignments
from fstsimp.automata import Archive

HERE = Path(__file__).parent
FILES = HERE / "files"


def write_surface():
    table = (Path(fstsimp.__file__).parents[1] / "docs" / "api.md").read_text()
    public = {
        module: set(re.findall(r"`(\w+)`", names))
        for module, names in re.findall(r"^\| `([\w.]+)` \|(.*?)\|", table, re.MULTILINE)
    }
    for found in pkgutil.walk_packages(fstsimp.__path__, "fstsimp."):
        if not found.name.endswith("__main__"):
            names = getattr(import_module(found.name), "__all__", ())
            public.setdefault(found.name, set()).update(names)
    names, seen = [], set()
    for module in sorted(public):
        for name in sorted(public[module]):
            names.append(f"{module}:{name}")
            kind = pkgutil.resolve_name(names[-1])
            if inspect.isclass(kind) and kind not in seen:
                seen.add(kind)
                names += [f"{module}:{name}.{member}" for member in surface.members(kind)]
    record = {"names": {n: surface.describe(n) for n in names}, "commands": surface.commands()}
    (HERE / "surface.json").write_text(json.dumps(record, indent=0) + "\n")


def write_machines():
    lattice = Lattice.from_nbest([("the café [opens]", 0.5), ("the old café [opens]", 1.25)])
    for suffix in "far", "fst", "txt":
        lattice.save(FILES / f"lattice.{suffix}")
    settings, blobs = {"order": 3, "names": ["é", None]}, {"notes": bytes(range(256))}
    Archive("example", settings, {"words": lattice.fst}, blobs).write(FILES / "archive.far")
    skeletons = Lattice.from_nbest([("the café", 0.25)])
    translate.gappy.acceptor(skeletons, "sigma", miss_cost=2).save(FILES / "acceptor.far")


def write_simplifier():
    pairs = [
        (f"The {who} purchased a {thing}.", f"The {who} bought a {thing}.")
        for who in ("teacher", "farmer", "nurse")
        for thing in ("van", "farm", "horse")
    ]
    short = [("authored.rules", "VERSION 1\n\nRULE start\n  REPLACE commence<VERB> -> start\n")]
    with patch("fstsimp.simplify.training.authored_rules", lambda: short):  # to keep it small
        simplify.train(simplify.Corpus.parse(pairs), credit="Toy pairs.").save(FILES / "model.far")
    simplifier = fstsimp.Simplifier.load(FILES / "model.far", rules=FILES / "mine.rules")
    simplifier.save(FILES / "model.far")
    stsg.write_tiburon(simplifier.grammar, FILES / "grammar.xr")
    command = [sys.executable, "-m", "fstsimp", "simplify", "--model", "model.far"]
    with open(FILES / "simplified.jsonl", "wb") as output:
        text = b"The storm damaged the vessels.\n"
        subprocess.run([*command, "--format", "jsonl"], input=text, stdout=output, cwd=FILES)


def write_tiburon_symbols():
    """Symbols that the export must quote, and a second level."""
    rules = [
        stsg.Rule((f"SYM({symbol})",), ("SYM(sign)",), "SYM") for symbol in ['"', "%", "\\", "U.S."]
    ]
    rules.append(stsg.Rule((".(!)",), (".(.)",), ".", level=2))
    stsg.write_tiburon(stsg.Grammar.from_rules(rules), FILES / "symbols.xr")


def write_translation():
    pairs = [
        (f"The {noun} {verb}.", f"Der {nomen} {verbum}.")
        for noun, nomen in [("dog", "Hund"), ("baker", "Bäcker"), ("bird", "Vogel")]
        for verb, verbum in [("sleeps", "schläft"), ("sings", "singt"), ("waits", "wartet")]
    ]
    translate.train(pairs[:-1], "en", "de").save(FILES / "translation.far")


def write_skeleton_model():
    pairs = [
        (f"The {who} {did} a bridge on {day}.", f"The {who} {did} a bridge.")
        for who in ("mayor", "queen", "builder")
        for did in ("opened", "closed", "crossed")
        for day in ("Monday", "Friday")
    ]
    translate.Compressor.train(pairs).save(FILES / "skeleton.far")


def write_alignment():
    original = Document((("The café closed because the roof leaked.",), ("Repairs begin in May.",)))
    simple = Document((("The café closed.", "The roof leaked."), ("Repairs start in May.",)))
    write_alignments(FILES / "aligned.jsonl", align([DocumentPair("roof", original, simple, "en")]))


if __name__ == "__main__":
    if (HERE / "surface.json").exists():
        sys.exit("The released files are never written again.")
    write_machines()
    write_simplifier()
    write_tiburon_symbols()
    write_translation()
    write_skeleton_model()
    write_alignment()
    write_surface()
