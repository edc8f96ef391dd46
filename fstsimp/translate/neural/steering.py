"""Confining a transformers model's own search to the paths of a lattice."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from fstsimp.automata import Lattice
from fstsimp.errors import InputError
from fstsimp.translate.neural.running_text import Context, spell
from fstsimp.translate.neural.scoring import States, Subsets, Words
from fstsimp.translate.neural.subwords import Subwords, subwords_of

if TYPE_CHECKING:
    from torch import Tensor


class LatticeLogitsProcessor:
    """A logits processor with which ``generate`` can write only a path of a lattice.

    It is for sequence-to-sequence models, under greedy search, beam search or sampling. The
    lattice's costs are ignored. Give ``generate`` enough ``max_new_tokens`` to reach the end.

    Args:
        lattice: The paths; or a list of lattices, one for each input of the batch.
        tokenizer: The model's.
        language: The code of the paths' language, if they are tokenised and truecased as a
            translator's are. The model then writes them as running text. By default it writes
            the words as they stand, with a space between them.

    Raises:
        InputError: A lattice is empty.
    """

    def __init__(
        self, lattice: Lattice | Sequence[Lattice], tokenizer: Any, language: str | None = None
    ) -> None:
        lattices = [lattice] if isinstance(lattice, Lattice) else list(lattice)
        if not lattices or not all(lattices):
            raise InputError("an empty lattice leaves the model nothing to write")
        subwords = subwords_of(tokenizer)
        self._end = subwords.end
        self._spellers = [_Speller(each, subwords, language) for each in lattices]

    def __call__(self, input_ids: "Tensor", scores: "Tensor") -> "Tensor":
        """Rule out the subwords that would leave the lattice. ``generate`` calls this.

        Args:
            input_ids: A row for each hypothesis: the decoder's start, and the subwords so far.
            scores: For each hypothesis, the score of each next subword.

        Returns:
            The scores, with minus infinity for those subwords.

        Raises:
            InputError: The batch does not have an input for each lattice.
        """
        beams, spare = divmod(len(input_ids), len(self._spellers))
        if spare:
            raise InputError(f"{len(self._spellers)} lattices need as many inputs in the batch")
        kept = scores.new_full(scores.shape, -math.inf)
        for row, written in enumerate(input_ids[:, 1:].tolist()):
            # A hypothesis that has ended, or a spare beam with no chance, has nowhere to go.
            allowed = list(self._spellers[row // beams].after(written).onward) or [self._end]
            own = scores[row, allowed]
            # If another rule, such as a least length, forbids them all, the lattice overrules it.
            kept[row, allowed] = own if own.max() > -math.inf else 0.0
        return kept

    def path(self, output: Iterable[int], index: int = 0) -> tuple[str, ...]:
        """Find the words that the model wrote, even those that its subwords cannot spell.

        Args:
            output: One row of what ``generate`` returned.
            index: The number of its input in the batch.

        Returns:
            The tokens of a path of the lattice.

        Raises:
            InputError: The row is no whole path, as when ``max_new_tokens`` cut it short.
        """
        written = list(map(int, output))[1:]
        if self._end in written:
            reached = self._spellers[index].after(written[: written.index(self._end)])
            if ended := reached.onward.get(self._end):
                return min(place.words for place in ended)
        raise InputError("the output is not a whole path of the lattice: raise max_new_tokens")


class _Place(NamedTuple):
    """A way to read the subwords so far: these words, of which `unwritten` is still to come."""

    words: Words
    states: States
    context: Context
    unwritten: tuple[int, ...]


class _Step(NamedTuple):
    onward: dict[int, list[_Place]]  # by the next subword
    taken: dict[int, "_Step"]


class _Speller:
    """A lattice as a trie of subwords, built only where the search goes."""

    def __init__(self, lattice: Lattice, subwords: Subwords, language: str | None) -> None:
        self._subsets, self._subwords, self._language = Subsets(lattice), subwords, language
        self._root = self._step([_Place((), frozenset([0]), Context(), subwords.lead)])

    def after(self, written: Iterable[int]) -> _Step:
        step = self._root
        for token in written:
            if token not in step.taken:
                places = step.onward.get(token, []) if token != self._subwords.end else []
                step.taken[token] = self._step(places)
            step = step.taken[token]
        return step

    def _step(self, places: list[_Place]) -> _Step:
        onward: dict[int, list[_Place]] = {}
        # Words that the model cannot tell apart, such as unknown ones, would multiply the places.
        waiting, seen = sorted(places, key=lambda place: place.words), set()
        for place in waiting:
            if place[1:] in seen:
                continue
            seen.add(place[1:])
            if place.unwritten:
                token, rest = place.unwritten[0], place.unwritten[1:]
                onward.setdefault(token, []).append(_Place(*place[:3], rest))
                continue
            if self._subsets.is_final(place.states):
                onward.setdefault(self._subwords.end, []).append(place)
            waiting += [self._add(place, *x) for x in self._subsets.onward(place.states).items()]
        return _Step(onward, {})

    def _add(self, place: _Place, word: str, states: States) -> _Place:
        text, context = " " + word, place.context
        if self._language is not None:
            text, context = spell(context, word, self._language)
        unwritten = self._subwords.of_word(text, not place.words)
        return _Place((*place.words, word), states, context, unwritten)
