"""Odd sources, models and options, through the API and the command line."""

import math
from dataclasses import replace
from pathlib import Path

import pytest

from fstsimp import Lattice
from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel, estimate
from fstsimp.translate import (
    Effort,
    Grammar,
    Model,
    Rule,
    Skeleton,
    System,
    Translator,
    formats,
    gappy,
)
from fstsimp.translate.preparing import Preparer
from fstsimp.tuning import LogLinear

RULES = [
    Rule(("a",), ("x",), (1,)),
    Rule(("a",), ("y",), (2,)),
    Rule(("b",), ("z",), (1,)),
    Rule(("d",), (), (1,)),
    Rule((1, "b", 2), (2, 1), (3,)),
]
SYSTEMS = [System(), System("gappy"), System("gappy", soft=True), System("skeleton-first")]
COVERED = ["", "a", "d", "d [[a]]", "a [[d]]", "[[a]] b [[a]]", "a [[]] b"]
UNKNOWN = ["k", "a [[k]]", "k [[a]]", "<s> [[</s>]] <eps> ||| <unk> <rho>"]


def model_of(lm_weight=None, **options):
    weights, lm = {"rule": 1, "unknown": 5}, None
    if lm_weight is not None:
        weights["lm"] = lm_weight
        lm = LanguageModel.from_bytes(estimate([["x", "z"], ["y", "z", "x"]], 2).encode())
    return Model(Grammar.from_rules(RULES, ["rule"]), {"hiero": LogLinear(weights)}, lm, **options)


@pytest.mark.parametrize("system", SYSTEMS, ids=lambda system: system.name)
@pytest.mark.parametrize(
    ("lm_weight", "pass_through"), [(None, True), (1, False), (0, True), (-1, True)]
)
def test_odd_sources_and_models_give_costs_that_add_up(system, lm_weight, pass_through):
    translator = Translator(model_of(lm_weight, pass_through=pass_through), system)
    lines = COVERED + UNKNOWN
    results = translator.stream(map(Skeleton.from_marked, lines), 3, lattices=True)
    for line, found in zip(lines, results, strict=True):
        assert bool(found.candidates) == (pass_through or line in COVERED)
        costs = [candidate.cost for candidate in found.candidates]
        assert [best.cost for best in found.lattice.nbest(3)] == pytest.approx(costs, abs=1e-3)


@pytest.mark.parametrize("system", SYSTEMS, ids=lambda system: system.name)
def test_a_beam_of_zero_keeps_the_best_alone(system):
    source = Skeleton.from_marked("a [[b]]")
    narrow, wide = (
        Translator(model_of(1), system, effort=Effort(beam=beam, search_beam=beam)).lattice(source)
        for beam in (0, math.inf)
    )
    assert [best.text for best in narrow.nbest(5)] == ["x z"]
    assert [best.text for best in wide.nbest(5)] == ["x z", "y z"]


@pytest.mark.parametrize(
    "options", [{"beam": math.nan}, {"beam": -1}, {"rules": 0}, {"rules": 2.5}, {"arcs": math.inf}]
)
def test_an_effort_that_makes_no_sense_is_refused(options):
    with pytest.raises(InputError, match=next(iter(options))):
        Effort(**options)


def test_misuse_of_the_stream_is_refused():
    translator = Translator(model_of())
    with pytest.raises(TypeError, match="not one string"):
        translator.stream("a b")
    with pytest.raises(TypeError, match="not list"):
        translator.translate(["a", "b"])
    with pytest.raises(InputError, match="at least one"):
        translator.stream(["a"], 0)


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("bad", ["a [[b", "[[a b]]", "a [[b]]" + " a" * 1000])
def test_a_bad_line_loses_none_before_it(command, bad, jobs):
    model_of().save("m.far")
    Path("in").write_text(f"a [[b]]\n\n{bad}\na [[b]]\n")
    options = ["--strategy", "gappy", "--jobs", jobs]
    status, out, err = command("translate", "decode", "m.far", "in", *options)
    assert (status, out) == (1, "x z\n\n") and "in:3:" in err


def test_an_error_in_decoding_names_its_line():
    class Fussy:
        def costs(self, source, targets, *, finished=True):
            return [math.nan if "b" in source else 0.0] * len(targets)

    translator = Translator(model_of(), System(rescore=True), scorer=Fussy())
    with pytest.raises(InputError, match="line 2: the scorer"):
        list(translator.stream(["a", "b"]))
    with pytest.raises(InputError, match="line 2: the scorer"):
        translator.tune(["a", "b"], [["x", "z"]])


def test_a_foreign_source_needs_marks_except_on_blank_lines():
    translator = Translator(replace(model_of(), source=Preparer("de")), System("gappy"))
    results = translator.stream(["a [[b]]", "", " ", "a b [[]]", "a b"])
    assert [next(results).text for _ in range(4)] == ["x z", "", "", "x z"]
    with pytest.raises(InputError, match="line 5: automatic skeletons are for English"):
        next(results)


def test_tuning_takes_blank_lines_and_may_replace_its_model(command):
    model_of(1).save("m.far")
    Path("in").write_text("\nb b b a\n\n")
    Path("wanted").write_text("\nz z z y\nx\n")
    files = ["--source", "in", "--reference", "wanted", "-o", "m.far"]
    assert command("translate", "tune", "m.far", *files)[0] == 0
    tuned = Model.load("m.far")
    assert tuned.weights["hiero"].weights["lm"] == 1
    assert Translator(tuned).translate("b b b a").startswith("z z z")


def test_an_uncovered_line_has_an_empty_lattice_that_guide_can_read(command):
    model_of(pass_through=False).save("m.far")
    Path("in").write_text("k\n\na b\n")
    assert command("translate", "decode", "m.far", "in", "--lattices", "out")[1] == "\n\nx z\n"
    assert not Lattice.load("out/1.fst")
    status, out, err = command("translate", "guide", "out", "out", "--acceptors", "saved")
    assert (status, out) == (0, "\n\nx z\n") and "1 of 3" in err
    assert len(gappy.GappyAcceptor.load("saved/3.far")) == 2
    status, out, err = command("translate", "decode", "m.far", "in", "--lattices", "in")
    assert (status, out) == (1, "") and "give a folder" in err


def test_a_list_of_odd_tokens_can_be_read_back(command):
    model_of().save("m.far")
    options = ["--text", "<s> a ||| b", "--nbest", 1, "-o", "list"]
    assert command("translate", "decode", "m.far", *options)[0] == 0
    [(_, entries)] = formats.read_nbest("list")
    assert [entry.tokens for entry in entries] == [("<s>", "x", "|||", "z")]


@pytest.mark.parametrize("options", [(), ("--nbest", 2)])
def test_a_line_with_no_translation_gets_a_warning(command, options):
    rules = Grammar.from_rules([Rule(("a", "b"), ("x",), (1,))], ["rule"])
    Model(rules, {"hiero": LogLinear({"rule": 1})}, pass_through=False).save("m.far")
    Path("in").write_text("a b\n\na k\nb a\n((('a',1),),)\n")
    status, _, err = command("translate", "decode", "m.far", "in", *options)
    unknown, order, lattice = err.splitlines()
    assert status == 0 and "in:3: no translation: no rule has 'k'," in unknown
    assert "in:4:" in order and "this order" in order
    assert "in:5:" in lattice and "--plf" in lattice
    Path("in").write_text("()\n((('k',1),),)\n")
    [warning] = command("translate", "decode", "m.far", "in", "--plf", *options)[2].splitlines()
    assert "in:2: no translation: no rule has 'k'," in warning
