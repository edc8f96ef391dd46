"""Queries to an n-gram model. Every cost is a negative natural logarithm."""

import math
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self

import numpy as np

from fstsimp.errors import InputError
from fstsimp.lm.loading import open_model
from fstsimp.lm.spelling import END, spell, spell_line

State = Any  # a kenlm.State: opaque, hashable, and equal when the futures are the same

_TO_COST = -math.log(10)


class LanguageModel:
    """A back-off n-gram model in KenLM. Make one with ``load`` or ``from_bytes``."""

    def __init__(self, model: Any, source: Path | bytes) -> None:
        import kenlm

        self._model, self._source, self._new_state = model, source, kenlm.State
        self.order: int = model.order

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Read ARPA text or a KenLM binary, gzipped or not."""
        return cls(open_model(Path(path), Path(path)), Path(path).absolute())

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Read the contents of any file that ``load`` takes."""
        with TemporaryDirectory(prefix="fstsimp-lm-") as folder:
            path = Path(folder, "model")  # KenLM reads only from files
            path.write_bytes(data)
            return cls(open_model(path, None), bytes(data))

    def to_bytes(self) -> bytes:
        """What the model was read from, unchanged. A file is read again, so keep it in place."""
        if isinstance(self._source, bytes):
            return self._source
        if not self._source.is_file():
            raise InputError("the language model's file cannot be read again", self._source)
        return self._source.read_bytes()

    def __reduce__(self) -> tuple[Any, ...]:
        read = self.from_bytes if isinstance(self._source, bytes) else self.load
        return read, (self._source,)

    def __contains__(self, word: str) -> bool:
        return spell(word) in self._model

    def cost(self, tokens: Sequence[str], *, start: bool = True, end: bool = True) -> float:
        """The cost of a sentence. Turn ``start`` or ``end`` off for a part of one."""
        if isinstance(tokens, str):
            raise InputError("a sentence must be a list of tokens, not a string")
        return _TO_COST * self._model.score(spell_line(tokens), start, end)

    def begin(self, *, start: bool = True) -> State:
        """The state at the start of a sentence or, with ``start=False``, with no history."""
        state = self._new_state()
        if start:
            self._model.BeginSentenceWrite(state)
        else:
            self._model.NullContextWrite(state)
        return state

    def step(self, state: State, word: str) -> tuple[float, State]:
        """The cost of one more word, and the state after it."""
        after = self._new_state()
        return _TO_COST * self._model.BaseScore(state, spell(word), after), after

    def finish(self, state: State) -> float:
        """The cost of ending the sentence here."""
        return _TO_COST * self._model.BaseScore(state, END, self._new_state())

    def _step_all(
        self, states: Iterable[State], spelled: Iterable[str], size: int
    ) -> tuple[np.ndarray, list[State]]:
        """``step`` for many words that are spelled already, with no loop in Python."""
        afters = [self._new_state() for _ in range(size)]
        scores = np.fromiter(map(self._model.BaseScore, states, spelled, afters), float, size)
        return _TO_COST * scores, afters
