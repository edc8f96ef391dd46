"""The searches of a text's sentences as one machine: its lattice, transducer and forced paths."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate

import pynini

from fstsimp.automata import Lattice, Vocabulary
from fstsimp.automata.building import FREE, chain
from fstsimp.errors import InputError
from fstsimp.simplify.derivations import Derivation, Labels
from fstsimp.simplify.machines import apply, best_path, spell_out
from fstsimp.simplify.result import Result, join_results
from fstsimp.simplify.search import Search, force
from fstsimp.simplify.spacing import Layout, detokenise


class Passage:
    """A text as its searched sentences, and the fixed text before, between and after them."""

    def __init__(self, text: str, searches: Iterable[Search]) -> None:
        self._text, self._searches = text, list(searches)
        starts = [search.sentence.start for search in self._searches]
        ends = [search.sentence.start + len(search.sentence.text) for search in self._searches]
        self._fixed = [text[a:b] for a, b in zip([0, *ends], [*starts, len(text)], strict=True)]

    def lattice(self) -> Lattice:
        """Every candidate, at its exact cost."""
        vocabulary = Vocabulary()
        parts = (search.words(vocabulary) for search in self._searches)
        fst = _concatenate(self._fixed, parts, vocabulary).rmepsilon()
        return Lattice(_with_symbols(fst, vocabulary), join=self._derivations().spell)

    def transducer(self) -> pynini.Fst:
        """The machine from the source's tokens to each candidate's, with symbols."""
        vocabulary = Vocabulary()
        parts = (_with_source_tape(search, vocabulary) for search in self._searches)
        fst = _concatenate(self._fixed, parts, vocabulary).rmepsilon().topsort()
        return _with_symbols(fst, vocabulary)

    def explain(self, output: str) -> Result:
        """The cheapest edits that give an output, however it is spaced."""
        found = zip(self._searches, self._derivations().force(output), strict=True)
        results = [(s.sentence.start, s.result(s.candidate(each))) for s, each in found]
        return join_results(self._text, results)

    def _derivations(self) -> "_Derivations":
        parts = [(s.before_length, s.labels, s.layout) for s in self._searches]
        return _Derivations(self._fixed, parts)


class _Derivations:
    """Finds the derivation of a given output, and holds no model, so that a lattice pickles.

    The length penalty is left out, as it is the same for every derivation of one output.
    """

    def __init__(self, fixed: list[str], parts: list[tuple[pynini.Fst, Labels, Layout]]) -> None:
        self._fixed, self._parts = fixed, parts
        # Each sentence's labels are moved past those of the sentence before it.
        self._offsets = [0, *accumulate(len(labels.entries) for _, labels, _ in parts)]

    def spell(self, words: Sequence[str]) -> str:
        """The text of some tokens: as ``simplify`` spells it if they are a candidate."""
        if (path := force(*self._to_words, words)) is None:
            return detokenise(words)
        found = zip(self._parts, self._read(path), strict=True)
        texts = [layout.text(derivation.output) for (*_, layout), derivation in found]
        return "".join(a + b for a, b in zip(self._fixed, [*texts, ""], strict=True))

    def force(self, output: str) -> list[Derivation]:
        """The cheapest derivation of each sentence that together give a text."""
        fst, vocabulary = self._machine(as_written=True)
        reader = _reader(output, vocabulary)
        if (path := best_path(pynini.compose(fst, reader))) is None:
            tried = pynini.compose(fst, reader, connect=False)
            reached = max((a.olabel for s in tried.states() for a in tried.arcs(s)), default=0)
            places = [at for at, letter in enumerate(output) if not letter.isspace()]
            rest = output[places[reached] :] if reached < len(places) else ""
            where = f"none goes on with {rest[:40]!r}" if rest else "none ends where it does"
            raise InputError(f"no allowed edits give this output: {where}")
        return self._read(path)

    @cached_property
    def _to_words(self) -> tuple[pynini.Fst, Vocabulary]:
        return self._machine(as_written=False)

    def _machine(self, as_written: bool) -> tuple[pynini.Fst, Vocabulary]:
        """Derivations in, and tokens out: as the lattice has them, or as the text would."""
        vocabulary = Vocabulary()

        def parts() -> Iterator[pynini.Fst]:
            for offset, (fst, labels, layout) in zip(self._offsets, self._parts, strict=False):
                inputs = [(label, label + offset) for label in range(1, len(labels.entries))]
                outputs = [(label, 0) for label in labels.choices()] + [
                    (label, vocabulary.add(layout.written(token) if as_written else token.word))
                    for label, token in labels.tokens().items()
                ]
                yield fst.copy().relabel_pairs(inputs, outputs)

        fst = _concatenate(self._fixed, parts(), vocabulary, read_fixed=False)
        return fst.arcsort("olabel"), vocabulary

    def _read(self, path: list[int]) -> list[Derivation]:
        paths: list[list[int]] = [[] for _ in self._parts]
        for label in path:
            part = bisect_right(self._offsets, label) - 1
            paths[part].append(label - self._offsets[part])
        return [labels.read(own) for (_, labels, _), own in zip(self._parts, paths, strict=True)]


def _concatenate(
    fixed: list[str], parts: Iterable[pynini.Fst], vocabulary: Vocabulary, read_fixed: bool = True
) -> pynini.Fst:
    def copying(text: str) -> pynini.Fst:
        fst = chain([vocabulary.add(word) for word in text.split()])
        return fst if read_fixed else pynini.arcmap(fst, map_type="input_epsilon")

    fst = copying(fixed[0])
    for part, after in zip(parts, fixed[1:], strict=True):
        fst.concat(part).concat(copying(after))
    return fst


def _with_symbols(fst: pynini.Fst, vocabulary: Vocabulary) -> pynini.Fst:
    table = vocabulary.symbols()
    return fst.set_input_symbols(table).set_output_symbols(table)


def _with_source_tape(search: Search, vocabulary: Vocabulary) -> pynini.Fst:
    """A search's machine, reading each source token where it is copied, replaced or passed."""
    source = [vocabulary.add(token.form) for token in search.sentence.tokens]
    paths = search.before_length.copy().rmepsilon().topsort()
    tokens = search.labels.tokens()
    pairs: dict[tuple[int, int], int] = {(0, 0): 0}  # the label that encodes each arc's two

    def encoded(arcs: Iterable[tuple[int, int]]) -> list[int]:
        return [pairs.setdefault(arc, len(pairs)) for arc in arcs]

    def step(read: int, label: int) -> tuple[list[int], int]:
        if (token := tokens.get(label)) is None:
            return [], read
        word = vocabulary.add(token.word)
        if token.source < read:  # It is new, or has moved back past tokens already read.
            return encoded([(0, word)]), read
        passed = [(label, 0) for label in source[read : token.source]]
        return encoded([*passed, (source[token.source], word)]), token.source + 1

    def finish(read: int) -> list[int]:
        return encoded((label, 0) for label in source[read:])

    fst = apply(search.fst, spell_out(paths, 0, step, finish))
    inputs = [(label, read) for (read, _), label in pairs.items()]
    return fst.relabel_pairs(inputs, [(label, word) for (_, word), label in pairs.items()])


def _reader(text: str, vocabulary: Vocabulary) -> pynini.Fst:
    """A machine that reads the token sequences that spell a text, whatever the spaces.

    Each arc writes how many characters have been read, which shows how far a failure got.
    """
    letters = "".join(text.split())
    fst = pynini.Fst()
    fst.add_states(len(letters) + 1)
    fst.set_start(0).set_final(len(letters))
    for word, label in vocabulary.items():
        word, at = "".join(word.split()), -1
        while (at := letters.find(word, at + 1)) >= 0:
            end = at + len(word)
            fst.add_arc(at, pynini.Arc(label, end, FREE, end))
            if word == ".":  # An abbreviation's full stop also ends the sentence.
                fst.add_arc(end, pynini.Arc(label, end, FREE, end))
    return fst.arcsort()
