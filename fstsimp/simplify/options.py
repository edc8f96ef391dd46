"""What a user may ask of one simplification."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from os import PathLike
from typing import Any

from fstsimp.documents.formats import checked
from fstsimp.errors import InputError
from fstsimp.simplify.definitions import Definitions
from fstsimp.simplify.glossary import Glossary
from fstsimp.simplify.rewriters import Rewriter, rewriters

METHODS = ("combined", "stsg", "dependency")
MODES = ("faithful", "balanced", "concise")
# What ``without`` may name: a group, or one part of it.
_GROUP_OF = {
    "tree-rules": "stsg",
    "deletions": "stsg",
    "authored-rules": "authored",
    "lexicon": "authored",
    "harvested": "harvested",
}
PARTS = tuple(dict.fromkeys([*_GROUP_OF.values(), *_GROUP_OF]))
CONCISE_LENGTH = 0.7


@dataclass(frozen=True)
class Options:
    method: str = "combined"
    mode: str = "balanced"
    length: float | None = None  # the wanted words out for each word in
    keep: tuple[str, ...] = ()
    glossary: Glossary | None = None
    without: tuple[str, ...] = ()
    exhaustive: bool = False
    search: int = 20  # accepted and unused: the search is exact
    markdown: bool | None = None  # by default, marks count where they are met
    input_format: str | None = None  # by default, the first lines tell it
    propose: tuple[Rewriter, ...] = ()
    context: str | PathLike[str] | None = None  # a masked language model
    define: bool = False
    definitions: Definitions | None = None
    one_document: bool = False  # whether the texts of a stream are its pieces

    def __post_init__(self) -> None:
        for name in "keep", "without":
            value = getattr(self, name)
            object.__setattr__(self, name, (value,) if isinstance(value, str) else tuple(value))
        if self.glossary is not None and not isinstance(self.glossary, Glossary):
            object.__setattr__(self, "glossary", Glossary.of(self.glossary))
        if self.definitions is not None and not isinstance(self.definitions, Definitions):
            object.__setattr__(self, "definitions", Definitions.of(self.definitions))
        if not isinstance(self.define, bool):
            raise InputError("define is True or False; give your own terms as definitions")
        if not isinstance(self.context, str | PathLike | None):
            raise InputError(f"context is a model's name or folder, not {self.context!r}")
        object.__setattr__(self, "propose", rewriters(self.propose))
        checked(self.input_format, self.markdown)
        _check("method", [self.method], METHODS)
        _check("mode", [self.mode], MODES)
        _check("part", self.without, PARTS)
        if self.length is not None and not 0 < self.length <= 2:
            raise InputError(f"the length ratio must be above 0 and at most 2, not {self.length}")
        if self.search < 1:
            raise InputError(f"the search needs at least 1 derivation, not {self.search}")
        if self.exhaustive and self.method != "dependency":
            raise InputError("exhaustive application needs the dependency method")
        if not all(term.strip() for term in self.keep):
            raise InputError("a term to keep cannot be blank")

    @property
    def weight_set(self) -> str:
        """Which of a model's sets of weights to use."""
        if self.method == "combined" and self.mode != "balanced":
            return self.mode
        return "stsg-concise" if (self.method, self.mode) == ("stsg", "concise") else self.method

    @property
    def wanted_length(self) -> float | None:
        return self.length or (CONCISE_LENGTH if self.mode == "concise" else None)

    @property
    def defines(self) -> bool:
        return self.define or self.definitions is not None

    def uses(self, part: str) -> bool:
        """Whether the combined or the dependency method draws on a part of the model."""
        group = _GROUP_OF.get(part, part)
        if group == "stsg" and (self.method == "dependency" or self.mode == "faithful"):
            return False
        return part not in self.without and group not in self.without


def _check(what: str, given: Iterable[str], known: tuple[str, ...]) -> None:
    for name in given:
        if name not in known:
            raise InputError(f"unknown {what} {name!r}: use {', '.join(known)}")


def changed(options: Options, changes: dict[str, Any]) -> Options:
    """Some options after a caller's keyword arguments. A value of None changes nothing."""
    names = [field.name for field in fields(Options)]
    if unknown := changes.keys() - names:
        raise TypeError(f"unknown option {min(unknown)!r}: the options are {', '.join(names)}")
    given = {name: value for name, value in changes.items() if value is not None}
    if given.keys() & {"markdown", "input_format"}:  # either overrides an earlier choice of both
        given = {"markdown": None, "input_format": None} | given
    return replace(options, **given)
