"""What every operand of ``@`` shares: composing, drawing and storing.

pynini cannot match "any word", and lattices have open vocabularies. So a `Machine` is a
description, which spells itself out as a plain FST over the words of each lattice that it meets.
"""

from collections.abc import Callable, Iterator
from importlib import import_module
from os import PathLike
from typing import Any, ClassVar, Self, overload

import pynini
import pywrapfst

from fstsimp.automata import drawing
from fstsimp.automata.acceptor import relabel, with_symbols
from fstsimp.automata.archive import Archive
from fstsimp.automata.diagram import Diagram
from fstsimp.automata.entries import require, setting, unpacking
from fstsimp.automata.lattice import Lattice, compose
from fstsimp.automata.user_rule import UserRule
from fstsimp.automata.vocabulary import Vocabulary
from fstsimp.errors import InputError

VERSION = 1
_KINDS: dict[str, type["Machine"]] = {}
# Kinds that are defined in heavy modules, which are imported when a file first needs them.
_HOMES = {"language model": "fstsimp.lm", "gappy acceptor": "fstsimp.translate.gappy"}


class Machine:
    """The base of everything that follows ``lattice @``.

    A subclass defines `expand`, or `__call__` if it needs more than the lattice's words. To be
    drawn it defines `outline`. To be stored it sets ``kind`` and defines `settings`.

    Attributes:
        kind: The name under which the class is stored. Defining a subclass registers it.
        rewrites: False if the machine only drops paths and adds costs.
    """

    kind: ClassVar[str] = ""
    rewrites: bool = False

    def __init_subclass__(cls) -> None:
        if vars(cls).get("kind"):
            _KINDS[cls.kind] = cls

    def expand(self, vocabulary: Vocabulary) -> pynini.Fst:
        """Spell the machine out.

        Args:
            vocabulary: The words that it may read. It adds any others that it writes.

        Returns:
            A tropical FST in the vocabulary's labels, without symbols.
        """
        raise NotImplementedError

    def __call__(self, lattice: Lattice) -> Lattice:
        """Compose, as ``lattice @ self`` does.

        Args:
            lattice: The left operand.

        Returns:
            The lattice of the outputs, with costs added.
        """
        return compose(lattice, self.expand)

    def outline(self) -> dict[str, pynini.Fst]:
        """Return the FSTs, by name and with symbols, that show the machine in pictures and FARs."""
        return {}

    def settings(self) -> dict[str, Any]:
        """Return the constructor's arguments, by name, as JSON values."""
        return {}

    def to_archive(self) -> Archive:
        """Return the archive that `save` writes, or raise InputError if the class has no kind."""
        if not self.kind:
            raise InputError(f"{self!r} cannot be stored: give its class a kind and settings")
        return Archive(self.kind, {"version": VERSION, **self.settings()}, self.outline())

    @classmethod
    def from_archive(cls, archive: Archive) -> Self:
        """Return the machine that `to_archive` stored. `restore` checks the archive first."""
        return cls(**{name: value for name, value in archive.settings.items() if name != "version"})

    def save(self, path: str | PathLike[str]) -> None:
        """Write a FAR that ``transducers.load`` reads and stock OpenFst tools list.

        Args:
            path: The file, which is replaced atomically.

        Raises:
            InputError: The file cannot be written, or a stage is a plain function.
        """
        self.to_archive().write(path)

    def to_dot(self, max_arcs: int = 120) -> str:
        """Draw the machine as Graphviz source.

        Args:
            max_arcs: The most arcs to show of each FST, nearest the start first.

        Returns:
            The source, with a box for each FST of `outline`.

        Raises:
            InputError: ``max_arcs`` is less than 1.
        """
        return Diagram(self.outline()).to_dot(max_arcs)

    def to_svg(self, max_arcs: int = 120) -> str:
        """Return `to_dot`, with the same argument and errors, as SVG text."""
        return drawing.render(self.to_dot(max_arcs))

    def _repr_svg_(self) -> str:
        return self.to_svg()

    @overload
    def __matmul__(self, other: "Machine | pywrapfst.Fst") -> "Transducer": ...
    @overload
    def __matmul__(self, other: Lattice) -> "Lattice | Transducer": ...
    def __matmul__(self, other: object) -> "Lattice | Transducer":
        """Chain two machines. An acceptor and a lattice give a lattice in either order."""
        if isinstance(other, Lattice):
            if not self.rewrites:
                return self(other)
            words = Vocabulary()
            other = with_symbols(relabel(other._fst, other._words, words), words)
        if isinstance(other, pywrapfst.Fst):
            other = Rule(other)
        if not isinstance(other, Machine):
            return NotImplemented
        return Transducer(f"{self._name()} @ {other._name()}", self, other)

    @overload
    def __rmatmul__(self, lattice: Lattice) -> Lattice: ...
    @overload
    def __rmatmul__(self, lattice: pywrapfst.Fst) -> "Transducer": ...
    def __rmatmul__(self, lattice: object) -> "Lattice | Transducer":
        if isinstance(lattice, pywrapfst.Fst):
            return Rule(lattice) @ self
        return self(lattice) if isinstance(lattice, Lattice) else NotImplemented

    def _name(self) -> str:
        return self.kind or type(self).__name__


class Transducer(Machine):
    """Machines applied one after another. ``a @ b`` makes one.

    Args:
        name: What its ``repr`` shows.
        *stages: Machines. A function from lattice to lattice works too, but cannot be stored.
    """

    kind = "transducer"

    def __init__(self, name: str, *stages: Callable[[Lattice], Lattice]) -> None:
        self.name = name
        self.stages: tuple[Callable[[Lattice], Lattice], ...] = sum(
            (stage.stages if isinstance(stage, Transducer) else (stage,) for stage in stages), ()
        )
        self.rewrites = any(getattr(stage, "rewrites", True) for stage in self.stages)

    def __call__(self, lattice: Lattice) -> Lattice:
        for stage in self.stages:
            lattice = stage(lattice)
        return lattice

    def outline(self) -> dict[str, pynini.Fst]:
        return {
            prefix + name: fst
            for prefix, stage in self._numbered()
            for name, fst in stage.outline().items()
        }

    def to_archive(self) -> Archive:
        if not all(isinstance(stage, Machine) for stage in self.stages):
            raise InputError(f"{self.name} holds a plain function, which cannot be stored")
        stages: list[dict[str, Any]] = []
        whole = Archive(self.kind, {"version": VERSION, "name": self.name, "stages": stages})
        for prefix, stage in self._numbered():
            part = stage.to_archive()
            stages.append({"kind": part.kind, "prefix": prefix, "settings": part.settings})
            whole.machines |= {prefix + name: fst for name, fst in part.machines.items()}
            whole.blobs |= {prefix + name: blob for name, blob in part.blobs.items()}
        return whole

    @classmethod
    def from_archive(cls, archive: Archive) -> Self:
        def part(kind: str, prefix: str, settings: dict[str, Any]) -> Archive:
            require(isinstance(settings, dict), "a stage has no settings")
            machines, blobs = (
                {key.removeprefix(prefix): value for key, value in table if key.startswith(prefix)}
                for table in (list[Any](archive.machines.items()), archive.blobs.items())
            )
            return Archive(kind, settings, machines, blobs)

        stages = (restore(part(**stage)) for stage in setting(archive, "stages", list))
        return cls(setting(archive, "name", str), *stages)

    def _numbered(self) -> Iterator[tuple[str, Machine]]:
        width = len(str(len(self.stages)))  # so that keys sort in the order of the stages
        for number, stage in enumerate(self.stages, 1):
            if isinstance(stage, Machine):
                yield f"{number:0{width}}.", stage

    def _name(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<Transducer: {self.name}>"


class Rule(Machine):
    """A pynini or pywrapfst machine as an operand. Arguments are as in ``transducers.rule``."""

    kind = "rule"

    def __init__(
        self, fst: pywrapfst.Fst, unknown: str = "auto", token_type: str | None = None
    ) -> None:
        self._rule = UserRule(fst, unknown, token_type)
        self.rewrites = self._rule.rewrites

    def __call__(self, lattice: Lattice) -> Lattice:
        return lattice._through(self._rule.apply)

    def outline(self) -> dict[str, pynini.Fst]:
        return {"rule": self._rule.fst.copy()}

    def settings(self) -> dict[str, Any]:
        return {"unknown": self._rule.unknown, "token_type": self._rule.token_type}

    @classmethod
    def from_archive(cls, archive: Archive) -> Self:
        settings = archive.settings
        return cls(archive.machines["rule"], settings["unknown"], settings["token_type"])


def holds_operand(archive: Archive) -> bool:
    """Whether an archive is for `restore`, and not a collection of FSTs to choose from."""
    return archive.kind in _KINDS or archive.kind in _HOMES or not archive.machines


def restore(archive: Archive, path: str | PathLike[str] | None = None) -> Machine:
    """Rebuild the machine in an archive.

    Args:
        archive: What ``Machine.to_archive`` returned.
        path: The file that it came from, for errors.

    Returns:
        A machine of the archive's kind.

    Raises:
        InputError: The kind or the version is unknown, or an entry is missing or wrong.
    """
    if archive.kind in _HOMES:
        import_module(_HOMES[archive.kind])
    if archive.kind not in _KINDS:
        cause = f"no machine of the kind {archive.kind!r} is known: import the class that saved it"
        raise InputError(cause, path)
    if (version := archive.settings.get("version")) != VERSION:
        cause = f"the {archive.kind} has format version {version}, and this fstsimp reads {VERSION}"
        raise InputError(cause, path)
    with unpacking(archive, path):
        try:
            return _KINDS[archive.kind].from_archive(archive)
        except (TypeError, AttributeError) as error:
            raise ValueError(f"a setting is missing or of the wrong type: {error}") from None
