"""A Hiero grammar: a trie of source sides, and each one's target sides, features and links."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pynini

from fstsimp.errors import InputError
from fstsimp.pictures import word_alignment
from fstsimp.translate.patterns import FIRST_WORD, VARIABLE, build_trie, read_trie
from fstsimp.translate.ragged import Ragged

RuleSide = tuple[str | int, ...]
Links = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Rule:
    """A Hiero rule, X -> <source, target>.

    Attributes:
        source: Words and variables. A variable is the int 1 or 2, numbered in source order.
        target: Words, and the same variables.
        features: A cost for each of the grammar's `names`.
        links: The (source position, target position) of each pair of aligned words.
    """

    source: RuleSide
    target: RuleSide
    features: tuple[float, ...]
    links: Links = ()

    def to_svg(self) -> str:
        """The two sides, with their words and variables linked."""
        source, target = (
            [f"X{symbol}" if isinstance(symbol, int) else symbol for symbol in side]
            for side in (self.source, self.target)
        )
        variables = [(self.source.index(n), self.target.index(n)) for n in {1, 2} & {*self.target}]
        return word_alignment(source, target, [*self.links, *variables]).to_svg()

    def _repr_svg_(self) -> str:
        return self.to_svg()


@dataclass(eq=False, repr=False)
class Grammar:
    """A set of rules, held as arrays. It has a length, and iterates over its `Rule`s.

    A pattern is a distinct source side. Words on both sides are labelled from FIRST_WORD.

    Attributes:
        names: The names of the rules' features.
        machine: A trie of the patterns. It reads ``label(word)`` or VARIABLE for each symbol, and
            then reads END and writes the pattern's number + 1.
    """

    names: tuple[str, ...]
    machine: pynini.Fst
    source_words: list[str]
    target_words: list[str]
    first_rules: np.ndarray  # where each pattern's rules start, and then the number of rules
    targets: Ragged  # a variable is its own number
    features: np.ndarray  # [rules, names]
    word_links: Ragged  # source position, target position, source position, ...

    @classmethod
    def from_rules(cls, rules: Iterable[Rule], names: Sequence[str]) -> "Grammar":
        """Build a grammar.

        Args:
            rules: Patterns are numbered as they first appear, and each keeps its rules in order.
            names: The name of each feature.

        Returns:
            The grammar.

        Raises:
            InputError: A name repeats, or a rule has bad variables, features or links.
        """
        if len(set(names)) != len(names):
            raise InputError(f"the names of the features must differ: {', '.join(names)}")
        groups: dict[RuleSide, list[Rule]] = {}
        for rule in rules:
            if fault := _fault(rule, len(names)):
                raise InputError(f"{fault}: {rule}")
            groups.setdefault(rule.source, []).append(rule)
        ordered = [rule for group in groups.values() for rule in group]
        features = np.array([rule.features for rule in ordered], float)
        if not np.isfinite(features).all():
            raise InputError("a rule has a feature that is not a finite number")
        source_words, sources = _encode(groups)
        sources.values[sources.values < FIRST_WORD] = VARIABLE
        target_words, targets = _encode(rule.target for rule in ordered)
        return cls(
            tuple(names),
            build_trie(sources),
            source_words,
            target_words,
            np.cumsum([0, *map(len, groups.values())]),
            targets,
            features.reshape(len(ordered), len(names)),
            Ragged.from_rows([[i for link in rule.links for i in link] for rule in ordered]),
        )

    def label(self, word: str) -> int | None:
        """Look up a source word.

        Args:
            word: A token, prepared as the grammar's were.

        Returns:
            The label that `machine` reads for it, or None if no rule has it.
        """
        return self._labels.get(word)

    def rules(self, pattern: int) -> tuple[list[RuleSide], np.ndarray]:
        """Look up the rules of one source side.

        Args:
            pattern: The side's number.

        Returns:
            Their target sides, and their features as a matrix with a row for each.
        """
        first, last = self.first_rules[pattern : pattern + 2].tolist()
        starts = self.targets.starts[first : last + 1].tolist()
        base, spelling = starts[0], self._target_symbols
        symbols = [spelling[label] for label in self.targets.values[base : starts[-1]].tolist()]
        bounds = zip(starts, starts[1:], strict=False)
        sides = [tuple(symbols[start - base : end - base]) for start, end in bounds]
        return sides, self.features[first:last].astype(float)

    def links(self, pattern: int, index: int) -> Links:
        """Look up the word links of one rule.

        Args:
            pattern: The number of its source side.
            index: Its place among that side's `rules`.

        Returns:
            (source position, target position) pairs, or none if they are unknown.
        """
        flat = self.word_links[self.first_rules[pattern] + index]
        return tuple(zip(flat[::2], flat[1::2], strict=True))

    def __len__(self) -> int:
        return len(self.features)

    def __iter__(self) -> Iterator[Rule]:
        patterns = read_trie(self.machine)
        for pattern in range(len(patterns)):
            numbers = iter((1, 2))
            source = tuple(
                next(numbers) if label == VARIABLE else self.source_words[label - FIRST_WORD]
                for label in patterns[pattern]
            )
            targets, features = self.rules(pattern)
            for index, (target, row) in enumerate(zip(targets, features.tolist(), strict=True)):
                yield Rule(source, target, tuple(row), self.links(pattern, index))

    def __repr__(self) -> str:
        return f"<Grammar: {len(self):,} rules, {len(self.first_rules) - 1:,} source sides>"

    @cached_property
    def _labels(self) -> dict[str, int]:
        return {word: label for label, word in enumerate(self.source_words, FIRST_WORD)}

    @cached_property
    def _target_symbols(self) -> list[str | int]:
        return [*range(FIRST_WORD), *self.target_words]


def _encode(sides: Iterable[RuleSide]) -> tuple[list[str], Ragged]:
    labels: dict[str | int, int] = {number: number for number in range(FIRST_WORD)}
    rows = [[labels.setdefault(symbol, len(labels)) for symbol in side] for side in sides]
    return [word for word in labels if isinstance(word, str)], Ragged.from_rows(rows)


def _fault(rule: Rule, features: int) -> str | None:
    variables = [symbol for symbol in rule.source if not isinstance(symbol, str)]
    if variables not in ([], [1], [1, 2]):
        return "a rule has at most two variables, numbered 1 and 2 in source order"
    if sorted(symbol for symbol in rule.target if not isinstance(symbol, str)) != variables:
        return "the two sides of a rule must have the same variables"
    if rule.source in ((), (1,)):
        return "the source side of a rule cannot be empty or a lone variable"
    if len(rule.features) != features:
        return f"every rule needs {features} features"
    if not all(_is_word(rule.source, i) and _is_word(rule.target, j) for i, j in rule.links):
        return "a link must join two words of its rule"
    return None


def _is_word(side: RuleSide, position: int) -> bool:
    return 0 <= position < len(side) and isinstance(side[position], str)
