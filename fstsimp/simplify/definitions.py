"""Short definitions of jargon, and the edit source that writes them in brackets after a term.

A table's first line is ``# fstsimp definitions 1``. Each row has a term, its definition, and then
perhaps the definition of its plural and some cues. Two plain columns of TSV or CSV will also do.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from os import PathLike
from typing import NamedTuple

from fstsimp.automata.terms import Pieces, pieces
from fstsimp.bundle import bundled
from fstsimp.english.context import STOPS, Context
from fstsimp.english.mentions import is_mentioned
from fstsimp.english.replacement import zipf
from fstsimp.errors import InputError
from fstsimp.simplify.proposals import NewWord, Proposal
from fstsimp.simplify.replaced import replaces_words
from fstsimp.simplify.sources import EditSource, ParsedSentence
from fstsimp.text import read_lines, read_pairs
from fstsimp.text.words import words

VERSION = 1
_STAMP = re.compile(r"# fstsimp definitions (\d{1,9})\s*")
_HEADINGS = words("definition meaning explanation description")
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_COST = -30.0  # The user asked for it, so it outweighs the length that it adds.
_EVERYDAY = 3.9  # on the Zipf scale: "severe" and "acute", but not "ocular"
_ARTICLE = re.compile(r"(an?|the) ")
_INITIAL = re.compile(r"\b[A-Z]\.\s*\Z")
_LABEL = re.compile(r"\s+(?:[A-Z][A-Z\d]{0,2}\b|type\b)")


class Definition(NamedTuple):
    """One row. If it has ``cues``, the term has this sense only in a sentence with one of them."""

    term: str
    text: str
    plural: str = ""
    cues: str = ""


class Definitions:
    """Terms with their definitions. Of two rows for one term, the first is used."""

    def __init__(self, rows: Iterable[Definition]) -> None:
        self._rows: dict[Pieces, Definition] = {}
        for row in rows:
            self._rows.setdefault(pieces(row.term, ignore_case=True), row)
        self._openings = {key[:end] for key in self._rows for end in range(1, len(key))}

    @classmethod
    def of(cls, given: Mapping[str, str] | str | PathLike[str]) -> "Definitions":
        """From a mapping or a file.

        Raises:
            InputError: The file cannot be read or is of a later version, or a row is wrong,
                or there is none.
        """
        if isinstance(given, Mapping):
            return cls(map(_row, given.items()))
        if not isinstance(given, str | PathLike):
            raise InputError(f"definitions are a file or a mapping, not {given!r}")
        if not (rows := list(read_definitions(given))):
            raise InputError("there are no definitions in this file", given)
        return cls(rows)

    def matches(self, context: Context) -> Iterator[tuple[range, Definition, bool]]:
        """Each span that spells a term, its row, and whether it is inflected."""
        spelt = [pieces(token.form, ignore_case=True) for token in context.tokens]
        for start in range(len(spelt)):
            begun: Pieces = ()
            for last in range(start, len(spelt)):
                token, span = context.tokens[last], range(start, last + 1)
                if row := self._rows.get(begun + spelt[last]):
                    yield span, row, False
                elif token.tag in ("NNS", "NNPS") and (row := self._singular(begun, token.form)):
                    yield span, row, True
                if (begun := begun + spelt[last]) not in self._openings:
                    break

    def _singular(self, begun: Pieces, plural: str) -> Definition | None:
        endings = ("s", ""), ("es", ""), ("ies", "y"), ("ses", "sis")
        guesses = (plural.removesuffix(old) + new for old, new in endings if plural.endswith(old))
        found = (self._rows.get(begun + pieces(guess, ignore_case=True)) for guess in guesses)
        return next(filter(None, found), None)


def read_definitions(path: str | PathLike[str]) -> Iterator[Definition]:
    """The rows of a table, or of two plain columns."""
    lines = read_lines(path)
    stamp = _STAMP.fullmatch(lines[0]) if lines else None
    if stamp and int(stamp[1]) != VERSION:
        cause = f"this table has version {stamp[1]}, and this fstsimp reads version {VERSION}"
        raise InputError(cause, path, 1)
    if not stamp:
        yield from (_row(pair, path) for pair in _below_header(read_pairs([path])))
        return
    for number, line in enumerate(lines, 1):
        if line.strip() and not line.lstrip().startswith("#"):
            yield _row(line.rstrip().split("\t"), path, number)


def _below_header(pairs: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """A first row such as "Term, Meaning" names the columns, in either order."""
    names = [_unquoted(cell).lower().removesuffix("s") for pair in pairs[:1] for cell in pair]
    if not _HEADINGS.intersection(names):
        return pairs
    return [(b, a) for a, b in pairs[1:]] if names[0] in _HEADINGS else pairs[1:]


def _unquoted(cell: str) -> str:
    """A spreadsheet may put every cell in quotation marks."""
    quoted = _QUOTED.fullmatch(cell := " ".join(cell.split()))
    return quoted[1].replace('""', '"') if quoted else cell


def _row(
    cells: Sequence[object], path: str | PathLike[str] | None = None, line: int | None = None
) -> Definition:
    texts = [_unquoted(cell) if isinstance(cell, str) else "" for cell in cells]
    if not (2 <= len(texts) <= len(Definition._fields) and texts[0] and texts[1].rstrip(".")):
        cause = "expected a term and its definition, and at most its plural and its cues"
        raise InputError(f"{cause}, not {list(cells)!r}", path, line)
    return Definition(*texts)


@cache
def bundled_definitions() -> Definitions:
    """The medical, legal, financial and statistical terms that come with the package."""
    return Definitions.of(bundled("definitions.tsv"))


@dataclass
class Defining(EditSource):
    """Offers a definition at each fit use of a term. The document's memory lets one through."""

    tables: Sequence[Definitions]

    def review(
        self, sentences: Sequence[ParsedSentence], proposals: list[list[Proposal]]
    ) -> list[list[Proposal]]:
        return [
            [*others, *self._definitions(sentence.context, others)]
            for sentence, others in zip(sentences, proposals, strict=True)
        ]

    def _definitions(self, context: Context, others: list[Proposal]) -> Iterator[Proposal]:
        replaced = {index for each in others if replaces_words(each) for index in each.span}
        found: dict[range, tuple[Definition, bool]] = {}
        for table in self.tables if _is_sentence(context) else ():
            for span, row, plural in table.matches(context):
                found.setdefault(span, (row, plural))
        for span, (row, plural) in found.items():
            if span[-1] in replaced or any({*span} < {*other} for other in found):
                continue
            if _has_sense(context, span, row) and _takes_a_bracket(context, span):
                text = row.plural if plural and row.plural else row.text
                gloss = [NewWord(word, "NN") for word in text.removesuffix(".").split()]
                output = [*span, NewWord("(", "-LRB-"), *gloss, NewWord(")", "-RRB-")]
                yield Proposal(span, output, f"define: {row.term}", _COST, trusted=True)


def _is_sentence(context: Context) -> bool:
    """A heading or a label is no place for a definition."""
    return context.is_finite(context.sentence.root) or not STOPS.isdisjoint(context.lower[-2:])


def _has_sense(context: Context, span: range, row: Definition) -> bool:
    """Whether some tokens are that very term: no name, no verb, and no part of a longer term."""
    tokens, last = context.tokens, context.tokens[span[-1]]
    written = "".join(tokens[index].form for index in span)
    if not any(map(context.is_word, range(span.start))):
        written = written[0].lower() + written[1:]
    if row.term.islower() and not written.islower():
        return False
    if row.term.isupper() and not tokens[span.start].form.startswith(row.term[0]):
        return False  # "AIDS" is not "aids"
    if last.upos == "VERB" or (last.upos == "ADJ" and _ARTICLE.match(row.text)):
        return False
    if row.cues and context.places.keys().isdisjoint(row.cues.lower().split()):
        return False
    return not _is_in_longer_term(context, span)


def _is_in_longer_term(context: Context, span: range) -> bool:
    """As in "ocular hypertension", "pre-eclampsia", "M. tuberculosis" and "hepatitis B"."""
    tokens, text, before = context.tokens, context.sentence.text, span.start - 1
    if _INITIAL.search(text, 0, tokens[span.start].start) or _LABEL.match(
        text, tokens[span[-1]].end
    ):
        return True
    if before in context.dependents(span[-1], "amod", "compound"):
        return tokens[before].upos == "PROPN" or zipf(context.lower[before]) < _EVERYDAY
    return context.word(before) in ("-", "/")


def _takes_a_bracket(context: Context, span: range) -> bool:
    """Whether a bracket can follow: the phrase ends here, and has no gloss or quotation marks."""
    last = context.tokens[span[-1]]
    if last.relation in ("amod", "compound") and last.head >= span.stop:
        return False
    following = context.tokens[span.stop : span.stop + 1]
    if any(token.tag == "POS" or token.form in ("-", "/", "(", "[") for token in following):
        return False
    if span.start in context.quoted or any(span.start in pair for pair in context.brackets):
        return False
    return not is_mentioned(context, span, span[-1])
