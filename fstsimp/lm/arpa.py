"""The ARPA text format: writing it, and putting other tools' dialects into KenLM's."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fstsimp.errors import InputError
from fstsimp.lm.counts import Ngrams
from fstsimp.lm.spelling import END, START

_FIELD = re.compile(r"[^ \t\r\n]+")  # not str.split: a word may hold a no-break space
_COUNT = re.compile(r"ngram ([0-9]{1,9}) ?= ?([0-9]{1,18})")
_MARKERS = {START: -99, END: 0}  # log probabilities: a model with no end may stop anywhere


@dataclass
class Section:
    """One order of a model. Only the rows marked in ``keep`` are written."""

    ngrams: Ngrams
    keep: np.ndarray
    probability: np.ndarray
    backoff: np.ndarray


def format_arpa(words: Sequence[str], sections: Sequence[Section]) -> str:
    """The ARPA text of a model, from its vocabulary and a section for each order."""
    parts = ["\\data\\\n"]
    parts += [f"ngram {n}={section.keep.sum()}\n" for n, section in enumerate(sections, 1)]
    spellings = np.array(words, object)
    for n, section in enumerate(sections, 1):
        parts.append(f"\n\\{n}-grams:\n")
        rows = np.flatnonzero(section.keep)
        for start in range(0, len(rows), 100_000):  # in blocks, to bound memory
            parts.append(_format_rows(spellings, sections[:n], rows[start : start + 100_000]))
    return "".join([*parts, "\n\\end\\\n"])


def _format_rows(words: np.ndarray, sections: Sequence[Section], rows: np.ndarray) -> str:
    logs = _format_logs(sections[-1].probability[rows])
    backoffs = _format_logs(sections[-1].backoff[rows])
    columns = []
    for section in reversed(sections):
        columns.append(words[section.ngrams.word[rows]])
        rows = section.ngrams.context[rows]
    ngrams = map(" ".join, zip(*reversed(columns), strict=True))
    return "".join(
        f"{log}\t{ngram}\n" if backoff == "0" else f"{log}\t{ngram}\t{backoff}\n"
        for log, ngram, backoff in zip(logs, ngrams, backoffs, strict=True)
    )


def _format_logs(values: np.ndarray) -> np.ndarray:
    """Four decimals keep a probability to about 0.01%, and compress well."""
    steps, inverse = np.unique(np.rint(np.log10(values) * 1e4).astype(int), return_inverse=True)
    return np.array([f"{step / 1e4:g}" for step in steps.tolist()], object)[inverse]


def tidy_arpa(lines: Iterable[str], added: list[str]) -> Iterator[str]:
    """Check ARPA text, and yield it as KenLM wants it: no preamble, and tabs between fields.

    KenLM also wants both sentence markers. Those that had to be put in are appended to `added`.
    """
    tidy = _tidy_lines(lines)
    head: list[str] = []
    for line in tidy:
        if line in ("\n\\2-grams:\n", "\n\\end\\\n"):
            break
        head.append(line)
    words = [entry.split("\t")[1].rstrip("\n") for entry in head if "\t" in entry]
    added += [marker for marker in _MARKERS if words and marker not in words]
    for entry in head:
        yield f"ngram 1={len(words) + len(added)}\n" if entry.startswith("ngram 1=") else entry
    yield from (f"{_MARKERS[marker]}\t{marker}\n" for marker in added)
    yield line
    yield from tidy


def _tidy_lines(lines: Iterable[str]) -> Iterator[str]:
    rows = ((n, fields) for n, line in enumerate(lines, 1) if (fields := _FIELD.findall(line)))
    if not any(fields == ["\\data\\"] for _, fields in rows):
        raise InputError("not a language model: expected ARPA text or a KenLM binary")
    yield "\\data\\\n"
    promised: dict[int, int] = {}
    order = seen = 0
    for number, fields in rows:
        line = " ".join(fields)
        if line in (f"\\{order + 1}-grams:", "\\end\\"):
            if seen != promised.get(order, 0):
                cause = f"the header promises {promised.get(order, 0)} {order}-grams, not {seen}"
                raise InputError(cause, line=number)
            yield f"\n{line}\n"
            if line == "\\end\\":
                return
            order, seen = order + 1, 0
        elif order:
            seen += 1
            yield _tidy_entry(fields, order, number)
        elif count := _COUNT.fullmatch(line):
            promised[int(count[1])] = int(count[2])
            yield f"ngram {count[1]}={count[2]}\n"
        else:
            raise InputError(f"expected 'ngram N=COUNT', not {line[:60]!r}", line=number)
    raise InputError("the ARPA text is cut short: it has no \\end\\ line")


def _tidy_entry(fields: list[str], order: int, number: int) -> str:
    log, words, backoff = fields[0], fields[1 : order + 1], fields[order + 1 :]
    try:
        valid = len(words) == order and len(backoff) <= 1 and float(log) <= 0
        valid = valid and all(np.isfinite(float(value)) for value in backoff)
    except ValueError:
        valid = False
    if not valid:
        cause = f"expected a log probability, a {order}-gram and perhaps a back-off"
        raise InputError(f"{cause}, not {' '.join(fields)[:60]!r}", line=number)
    return "\t".join([log, " ".join(words), *backoff]) + "\n"
