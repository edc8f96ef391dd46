"""Queries to an n-gram model. Every cost is a negative natural logarithm."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self, cast

import numpy as np
import pynini

from fstsimp.automata import Archive, Lattice, Vocabulary
from fstsimp.automata.acceptor import with_symbols
from fstsimp.automata.archive import is_archive
from fstsimp.automata.building import any_of
from fstsimp.automata.machine import Machine, restore
from fstsimp.errors import InputError
from fstsimp.lm import machine
from fstsimp.lm.loading import open_model
from fstsimp.lm.machine import State
from fstsimp.lm.spelling import END, spell, spell_line

_TO_COST = -math.log(10)


class LanguageModel(Machine):
    """A back-off n-gram model in KenLM. Make one with ``load`` or ``from_bytes``.

    ``lattice @ model`` adds the exact -ln p of each path, the sentence's start and end included.

    Attributes:
        order: The length of its longest n-grams.
    """

    kind = "language model"

    def __init__(self, model: Any, source: Path | bytes) -> None:
        import kenlm

        self._model, self._source, self._new_state = model, source, kenlm.State
        self.order: int = model.order

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Read a model from a file.

        Args:
            path: ARPA text or a KenLM binary, gzipped or not, or a FAR that ``save`` wrote.

        Returns:
            The model.

        Raises:
            InputError: The file cannot be read, or is not a language model.
        """
        if is_archive(_head(Path(path))):
            return cast(Self, restore(Archive.read(path, cls.kind), path))
        return cls(open_model(Path(path), Path(path)), Path(path).absolute())

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Read a model from memory.

        Args:
            data: ARPA text or a KenLM binary, gzipped or not.

        Returns:
            The model.

        Raises:
            InputError: The data is not a language model.
        """
        with TemporaryDirectory(prefix="fstsimp-lm-") as folder:
            path = Path(folder, "model")  # KenLM reads only from files
            path.write_bytes(data)
            return cls(open_model(path, None), bytes(data))

    def to_bytes(self) -> bytes:
        """Give back what the model was read from, unchanged.

        Returns:
            Data for ``from_bytes``. A file is read again, so keep it in place.

        Raises:
            InputError: The file is gone, or was a pipe.
        """
        if isinstance(self._source, bytes):
            return self._source
        if not self._source.is_file():
            raise InputError("the language model's file cannot be read again", self._source)
        return self._source.read_bytes()

    def __call__(self, lattice: Lattice) -> Lattice:
        def apply(fst: pynini.Fst, vocabulary: Vocabulary) -> pynini.Fst:
            words = {label: word for word, label in vocabulary.items()}
            return with_symbols(pynini.compose(fst, machine.acceptor(self, fst, words)), vocabulary)

        return lattice._through(apply)

    def outline(self) -> dict[str, pynini.Fst]:
        """Return a loop over any word. The costs are KenLM's, which cannot list its n-grams."""
        words = Vocabulary()
        anything = any_of([words.reserve("<sigma>")]).closure().optimize()
        return {f"{self.order}-gram": with_symbols(anything, words)}

    def to_archive(self) -> Archive:
        archive = super().to_archive()
        archive.blobs["lm"] = self.to_bytes()
        return archive

    @classmethod
    def from_archive(cls, archive: Archive) -> Self:
        return cls.from_bytes(archive.blobs["lm"])

    def __reduce__(self) -> tuple[Any, ...]:
        read = self.from_bytes if isinstance(self._source, bytes) else self.load
        return read, (self._source,)

    def __contains__(self, word: str) -> bool:
        return spell(word) in self._model

    def cost(self, tokens: Sequence[str], *, start: bool = True, end: bool = True) -> float:
        """Score a sentence, or a part of one.

        Args:
            tokens: Its words. One that the model lacks costs what ``<unk>`` does.
            start: Whether the first word starts a sentence.
            end: Whether to add the cost of ending the sentence.

        Returns:
            -ln p.

        Raises:
            InputError: ``tokens`` is a string.
        """
        if isinstance(tokens, str):
            raise InputError("a sentence must be a list of tokens, not a string")
        return _TO_COST * self._model.score(spell_line(tokens), start, end)

    def begin(self, *, start: bool = True) -> State:
        """Start scoring word by word.

        Args:
            start: True for the start of a sentence, False for no history at all.

        Returns:
            The state to give to ``step``.
        """
        state = self._new_state()
        if start:
            self._model.BeginSentenceWrite(state)
        else:
            self._model.NullContextWrite(state)
        return state

    def step(self, state: State, word: str) -> tuple[float, State]:
        """Score one more word.

        Args:
            state: From ``begin`` or an earlier step.
            word: The next word.

        Returns:
            Its cost, and the state after it.
        """
        after = self._new_state()
        return _TO_COST * self._model.BaseScore(state, spell(word), after), after

    def finish(self, state: State) -> float:
        """Score the end of the sentence.

        Args:
            state: From ``begin`` or ``step``.

        Returns:
            The cost of ending there.
        """
        return _TO_COST * self._model.BaseScore(state, END, self._new_state())

    def _step_all(
        self, states: Iterable[State], spelled: Iterable[str], size: int
    ) -> tuple[np.ndarray, list[State]]:
        """``step`` for many words that are spelled already, with no loop in Python."""
        afters = [self._new_state() for _ in range(size)]
        scores = np.fromiter(map(self._model.BaseScore, states, spelled, afters), float, size)
        return _TO_COST * scores, afters


def _head(path: Path) -> bytes:
    """The first bytes of a regular file. A pipe can be read only once, so it gives none."""
    with suppress(OSError):  # open_model names the fault
        if path.is_file():
            with path.open("rb") as file:
                return file.read(512)
    return b""
