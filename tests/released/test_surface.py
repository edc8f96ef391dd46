"""Today's names, parameters and flags are a compatible superset of the released ones."""

import json
from importlib import import_module
from pathlib import Path

import pytest

from fstsimp import Simplifier
from tests.released import surface

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "surface.json").read_text())


def name_breaks(name):
    module, _, inside = name.partition(":")
    try:
        yield from surface.signature_breaks(RELEASED["names"][name], surface.describe(name))
        if "." not in inside and inside not in import_module(module).__all__:
            yield "it is not in __all__"
    except (ImportError, AttributeError) as error:
        yield str(error)


@pytest.mark.parametrize("module", sorted({name.split(":")[0] for name in RELEASED["names"]}))
def test_names_and_parameters(module):
    names = [name for name in RELEASED["names"] if name.startswith(f"{module}:")]
    assert [f"{name}: {cause}" for name in names for cause in name_breaks(name)] == []


def test_commands_and_flags():
    today = surface.commands()
    assert RELEASED["commands"].keys() <= today.keys()
    assert [
        f"{name}: {cause}"
        for name, flags in RELEASED["commands"].items()
        for cause in surface.command_breaks(flags, today[name])
    ] == []


def test_the_options_that_signatures_hide():
    simplifier = Simplifier.load(
        HERE / "files" / "model.far",
        method="dependency",
        mode="faithful",
        length=1.0,
        keep=["storm"],
        glossary={"damaged": "hit"},
        without=["stsg", "authored", "harvested"],
        exhaustive=False,
        search=5,
        markdown=False,
    )
    assert simplifier.simplify("The storm damaged the roof.") == "The storm hit the roof."


@pytest.mark.parametrize(
    ("old", "new", "fits"),
    [
        ("(a, *, b=...)", "(a=..., c=..., *, d=..., b=..., **rest)", True),
        ("(a, b)", "(b, a)", False),
        ("(a)", "(b)", False),
        ("(a)", "(*, a)", False),
        ("(a=...)", "(a)", False),
        ("(a)", "(a, *, b)", False),
        ("(a, **rest)", "(a)", False),
        ("(*rest)", "(a=..., *rest)", False),
        ("value", "(self)", False),
    ],
)
def test_the_check_of_signatures(old, new, fits):
    assert (not list(surface.signature_breaks(old, new))) == fits


@pytest.mark.parametrize(
    "new", [{}, {"-a": "switch many"}, {"-a": ""}, {"-a": "many", "#1": "required"}]
)
def test_the_check_of_flags(new):
    assert len(list(surface.command_breaks({"-a": "many"}, new))) == 1
