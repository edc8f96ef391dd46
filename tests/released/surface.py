"""The public surface as plain data, and what counts as breaking it."""

import dataclasses
import inspect
import pkgutil
from inspect import Parameter

import typer

from fstsimp.cli import build_app

OPERATORS = {
    f"__{name}__"
    for name in "add or matmul rmatmul len iter getitem contains call enter exit".split()
}
POSITIONAL = Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD
VARIADIC = Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD


def parameters(function):
    """A signature without its types, and with ... for each default: "(a, *, b=...)"."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # a class that keeps a built-in constructor
        return "(*args)"
    bare = [
        Parameter(p.name, p.kind, default=p.empty if p.default is p.empty else ...) for p in found
    ]
    return str(inspect.Signature(bare)).replace("Ellipsis", "...")


def fields(kind):
    declared = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    annotated = (name for base in kind.__mro__ for name in inspect.get_annotations(base))
    return {*(field.name for field in declared), *annotated}


def describe(name):
    """The parameters of "module:name" or "module:Class.member"; "value" if it is not called."""
    owner, _, member = name.rpartition(".") if "." in name.split(":")[1] else (None, "", "")
    kind = owner and pkgutil.resolve_name(owner)
    if kind and member in fields(kind):
        return "value"
    thing = pkgutil.resolve_name(name)
    return parameters(thing) if callable(thing) else "value"


def members(kind):
    """The public methods, properties, fields and operators that our own classes define."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("fstsimp")]
    names = fields(kind).union(*map(vars, ours))
    return sorted(name for name in names if not name.startswith("_") or name in OPERATORS)


def signature_breaks(old, new):
    """Yield each reason why a call that fitted `old` may not fit `new`."""
    if "value" in (old, new):
        if old != new:
            yield f"it was {old}, and is now {new}"
        return
    before, after = (inspect.signature(eval(f"lambda {s[1:-1]}: 0")).parameters for s in (old, new))
    for place, was in enumerate(before.values()):
        now = after.get(was.name)
        if was.kind in VARIADIC:
            if was.kind not in (p.kind for p in after.values()):
                yield f"{was} is gone"
        elif now is None or now.kind != was.kind:
            yield f"{was.name} is gone, or of another kind"
        elif was.kind in POSITIONAL and list(after).index(was.name) != place:
            yield f"{was.name} has moved"
        elif was.default is not was.empty and now.default is now.empty:
            yield f"{was.name} has lost its default"
    takes_rest = any(p.kind is p.VAR_POSITIONAL for p in before.values())
    for now in after.values():
        if now.name in before or now.kind in VARIADIC:
            continue
        if now.default is now.empty:
            yield f"{now.name} is new and has no default"
        elif takes_rest and now.kind in POSITIONAL:
            yield f"{now.name} takes the first of the variable arguments"


def commands(command=None, name="fstsimp"):
    """Each command's flags, and its arguments by place ("#1"), with the traits of each."""
    command = command or typer.main.get_command(build_app())
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    found = {name: {}}
    for parameter in command.params:
        traits = {
            "switch": getattr(parameter, "is_flag", False),
            "many": parameter.multiple or parameter.nargs == -1,
            "required": parameter.required,
        }
        spellings = [*parameter.opts, *parameter.secondary_opts]
        for key in [f"#{arguments.index(parameter) + 1}"] if parameter in arguments else spellings:
            found[name][key] = " ".join(trait for trait, holds in traits.items() if holds)
    for child, below in getattr(command, "commands", {}).items():
        found |= commands(below, f"{name} {child}")
    return found


def command_breaks(old, new):
    """Yield each reason why a command line that fitted `old` may not fit `new`."""
    for key, traits in old.items():
        if key not in new:
            yield f"{key} is gone"
        elif ("switch" in traits) != ("switch" in new[key]):
            yield f"{key} has changed in whether it takes a value"
        elif "many" in traits and "many" not in new[key]:
            yield f"{key} can no longer be repeated"
    for key, traits in new.items():
        if "required" in traits and "required" not in old.get(key, ""):
            yield f"{key} is newly required"
