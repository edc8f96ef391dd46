"""N-best lists of Moses, cdec, Joshua and fstsimp: index ||| tokens ||| features ||| total."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from fstsimp.automata import Lattice
from fstsimp.automata.lattice import Join
from fstsimp.errors import InputError, located
from fstsimp.text import iter_lines
from fstsimp.text.reading import StrPath
from fstsimp.translate.formats.fields import (
    NUMBER,
    SEPARATOR,
    check_name,
    number,
    probability_cost,
    quote,
    words,
)
from fstsimp.translate.graph import NBest

INDEX = re.compile(r"\s*([0-9]{1,9})\s*\|\|\|")
MOST_MISSING = 100_000  # sentences in a row; more means that the index is no sentence number
_SEGMENT = re.compile(r"\|([0-9]{1,5})-([0-9]{1,5})\|")
_SHAPE = "expected 'index ||| tokens ||| features ||| total'"
_ASK = "say whether the totals are 'costs' or 'scores'"


class Entry(NamedTuple):
    """One hypothesis of an n-best list.

    Attributes:
        tokens: Its words.
        features: Its features by name, as costs.
        cost: Their weighted total.
    """

    tokens: tuple[str, ...]
    features: dict[str, float]
    cost: float


@dataclass(frozen=True)
class NBestList:
    """The entries of one sentence, in the file's order. A string may be there more than once."""

    entries: tuple[Entry, ...]

    def lattice(self, join: Join | None = None) -> Lattice:
        """Make a lattice of the list.

        Args:
            join: Makes a hypothesis's text from its tokens.

        Returns:
            A lattice with each string at its lowest cost.
        """
        return Lattice.from_nbest(((e.tokens, e.cost) for e in self.entries), join=join)

    def nbest(self, total: str | None = None) -> NBest:
        """Make a table of the distinct strings and their features.

        Args:
            total: A name under which to add each entry's cost as a last feature.

        Returns:
            Each string's cheapest entry, best first.
        """
        best: dict[tuple[str, ...], dict[str, float]] = {}
        for entry in sorted(self.entries, key=lambda entry: entry.cost):
            best.setdefault(entry.tokens, entry.features | ({total: entry.cost} if total else {}))
        names = sorted(dict.fromkeys(chain.from_iterable(best.values())), key=lambda n: n == total)
        rows = [[features.get(name, 0.0) for name in names] for features in best.values()]
        return NBest(tuple(names), list(best), np.array(rows).reshape(len(best), len(names)))

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)


class _Group(NamedTuple):
    sentence: int
    line: int
    entries: list[Entry]  # with the file's own signs


def read_nbest(path: StrPath, *, totals: str | None = None) -> Iterator[tuple[int, NBestList]]:
    """Read an n-best list. Scores, and their features, are negated to make costs.

    Args:
        path: A file of ``index ||| tokens ||| features ||| total`` lines.
        totals: "scores" (higher is better, as other decoders write), "costs" (as fstsimp writes)
            or "probabilities".
            By default the order tells, since a list has its best entry first.

    Returns:
        The index and the list of each sentence, lazily.

    Raises:
        InputError: A line is malformed, an index falls, or the order does not tell `totals`.
    """
    check_totals(totals)
    return parse_nbest(iter_lines(path), path, totals)


def check_totals(totals: str | None) -> None:
    if totals not in (None, "costs", "scores", "probabilities"):
        raise InputError(f"the totals are 'costs' or 'scores' or 'probabilities', not {totals!r}")


def parse_nbest(
    lines: Iterable[str], path: StrPath, totals: str | None
) -> Iterator[tuple[int, NBestList]]:
    stated = totals is not None
    waiting: list[_Group] = []  # until the sign is known
    for group in _groups(lines, path):
        if not stated and (shown := _order(group)):
            if totals not in (None, shown):
                with located(path, group.line):
                    raise InputError(f"this list is sorted the other way from those above: {_ASK}")
            totals = shown
        waiting.append(group)
        if totals:
            with located(path, group.line):
                ready = [_as_costs(held, totals) for held in waiting]
            yield from ready
            waiting = []
    for group in waiting:
        if len({entry.cost for entry in group.entries}) > 1:
            with located(path, group.line):
                raise InputError(f"the lists do not start with their best entries: {_ASK}")
    # No list has two totals, so no ranking is at stake. Log probabilities are negative.
    totals = "scores" if sum(group.entries[0].cost for group in waiting) < 0 else "costs"
    yield from (_as_costs(group, totals) for group in waiting)


def _order(group: _Group) -> str | None:
    totals = [entry.cost for entry in group.entries]
    lowest, highest = totals[0] == min(totals), totals[0] == max(totals)
    return None if lowest == highest else "costs" if lowest else "scores"


def _as_costs(group: _Group, totals: str) -> tuple[int, NBestList]:
    entries = group.entries
    if totals == "scores":  # subtracting from zero makes no -0.0
        entries = [
            Entry(tokens, {name: 0.0 - x for name, x in features.items()}, 0.0 - score)
            for tokens, features, score in entries
        ]
    elif totals == "probabilities":
        entries = [entry._replace(cost=probability_cost(entry.cost)) for entry in entries]
    return group.sentence, NBestList(tuple(entries))


def _groups(lines: Iterable[str], path: StrPath) -> Iterator[_Group]:
    group = None
    for line, text in enumerate(lines, 1):
        if not text.strip():
            continue
        with located(path, line):
            index, entry = _parse(text)
            last = group.sentence if group else 0
            if index < last:
                raise InputError(f"index {index} comes after {last}: sort the list by index")
            if index > last + MOST_MISSING:
                raise InputError(f"index {index} skips more than {MOST_MISSING:,} sentences")
        if group is None or index > last:
            if group:
                yield group
            group = _Group(index, line, [])
        group.entries.append(entry)
    if group is None:
        with located(path):
            raise InputError("the n-best list is empty")
    else:
        yield group


def _parse(text: str) -> tuple[int, Entry]:
    if not (index := INDEX.match(text)):
        raise InputError(_SHAPE)
    fields = text[index.end() :].split(SEPARATOR)
    # From the right, since a token may be ||| itself. Alignments may follow the total.
    numeric = [at for at in range(1, len(fields)) if NUMBER.fullmatch(fields[at].strip())]
    if not numeric:
        raise InputError(f"{_SHAPE}, but the line has no total that is a finite number")
    at = numeric[-1]
    if at == 1 and len(fields) > 2:  # a lone feature, and then a total that is no number
        raise InputError(f"{_SHAPE}, but the total is {quote(fields[2].strip())}")
    tokens = words(SEPARATOR.join(fields[: max(1, at - 1)]))
    features = _features(fields[at - 1]) if at > 1 else {}
    return int(index[1]), Entry(_unsegmented(tokens), features, number(fields[at].strip()))


def _unsegmented(tokens: list[str]) -> tuple[str, ...]:
    """Without Moses's marks, such as |0-1|, which end each phrase and together cover the source."""
    if not tokens or not _SEGMENT.fullmatch(tokens[-1]):
        return tuple(tokens)
    spans = sorted((int(m[1]), int(m[2])) for m in map(_SEGMENT.fullmatch, tokens) if m)
    if [start for start, _ in spans] != [0, *(end + 1 for _, end in spans[:-1])]:
        return tuple(tokens)
    return tuple(token for token in tokens if not _SEGMENT.fullmatch(token))


def _features(field: str) -> dict[str, float]:
    """Read "d: 0 1", "LM0= -1", "Glue=1" or bare numbers. Several values get _0, _1, ..."""
    groups: dict[str, list[float]] = {}
    name = "feature"
    for word in words(field):
        if len(word) > 1 and word[-1] in ":=":
            name = word[:-1]
            groups.setdefault(name, [])
        elif "=" in word[1:]:
            label, _, value = word.rpartition("=")
            groups.setdefault(label, []).append(number(value))
        else:
            groups.setdefault(name, []).append(number(word))
    features: dict[str, float] = {}
    for name, values in groups.items():
        if not values:
            raise InputError(f"the feature {quote(name)} has no value")
        for column, x in enumerate(values):
            if (full := name if len(values) == 1 else f"{name}_{column}") in features:
                raise InputError(f"the feature {quote(full)} is given twice")
            features[full] = x
    return features


def format_nbest(
    index: int, entries: Iterable[tuple[Sequence[str], Mapping[str, float], float]]
) -> str:
    """Write one sentence's list in Moses's form. The values stay costs.

    Args:
        index: The number of the sentence.
        entries: The (tokens, features, cost) of each hypothesis.

    Returns:
        The lines, cheapest first.

    Raises:
        InputError: The form cannot hold a feature's name.
    """
    lines = []
    for tokens, features, cost in sorted(entries, key=lambda entry: entry[2]):
        text = " ".join(words(tokens if isinstance(tokens, str) else " ".join(tokens)))
        values = " ".join(f"{check_name(name)}= {x:.7g}" for name, x in features.items())
        lines.append(f"{index} ||| {text} ||| {values} ||| {cost:.4f}\n")
    return "".join(lines)
