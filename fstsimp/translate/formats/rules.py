"""Rule tables of Joshua, cdec and Moses."""

import gzip
import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from fstsimp.errors import InputError, located
from fstsimp.text import atomic_path, iter_lines
from fstsimp.text.reading import StrPath
from fstsimp.translate.formats.fields import (
    SEPARATOR,
    check_name,
    number,
    probability_cost,
    quote,
    warn_skipped,
    words,
)
from fstsimp.translate.grammar import Grammar, Links, Rule, RuleSide

# What each tool calls the values that have no name in the table.
PREFIXES = {"joshua": "tm_pt_", "cdec": "PhraseModel_", "moses": "TranslationModel0_"}
MOST_FEATURES = 1000  # every rule stores every feature

_LABEL = re.compile(r"\[([^\[\]0-9][^\[\]]*)\]")
_VARIABLE = re.compile(r"\[([^\[\]]+),([0-9]{1,3})\]")
_MOSES_VARIABLE = re.compile(r"\[([^\[\]]+)\]\[([^\[\]]+)\]")
_LINK = re.compile(r"([0-9]{1,4})-([0-9]{1,4})")

Fields = list[list[str]]


class _Row(NamedTuple):
    source: RuleSide
    target: RuleSide
    links: Links
    dense: list[float]
    named: dict[str, float]


def read_rules(path: StrPath, dialect: str | None = None) -> Grammar:
    """Read a rule table.

    Args:
        path: The file.
        dialect: "joshua", "cdec" or "moses". By default the first rule tells.

    Returns:
        The grammar. Moses's probabilities become negative natural logarithms, and other values are
        kept as they are.

    Raises:
        InputError: The dialect is unknown, or the table is empty, malformed or not a Hiero grammar.
    """
    if dialect is not None and dialect not in PREFIXES:
        raise InputError(f"unknown dialect {dialect!r}: use {', '.join(PREFIXES)}")
    return read_table(path, dialect, None)


def read_table(
    path: StrPath, dialect: str | None, prefix: str | None, sparse: Container[str] = ()
) -> Grammar:
    """`read_rules`, with another `prefix` for the values that have no name.

    Of a Moses table's sparse features, which may be millions, only those in `sparse` are read.
    """
    skipped: dict[str, None] = {}
    rows: list[_Row] = []
    named: dict[str, None] = {}
    width = None
    for line, fields in rule_lines(path):
        with located(path, line):
            dialect = dialect or _detect(fields)
            row = _moses_row(fields) if dialect == "moses" else _hiero_row(fields)
            if dialect == "moses":
                for name, cost in _moses_sparse(fields).items():
                    if name in sparse:
                        row.named[PREFIXES[dialect] + name] = cost
                    else:
                        skipped[name] = None
                marks = (word for field in fields[6:] for word in field if word.startswith("{{"))
                skipped.update(dict.fromkeys(mark + "}}" for mark in marks))
            rows.append(row)
            named.update(dict.fromkeys(row.named))
            width = len(row.dense) if width is None else width
            if len(row.dense) != width:
                raise InputError(
                    f"the first rule has {width} unnamed values, this {len(row.dense)}"
                )
            if width + len(named) > MOST_FEATURES:
                raise InputError(f"a table may have at most {MOST_FEATURES:,} distinct features")
    warn_skipped(path, "these sparse features and properties are not read: {}", skipped)
    with located(path):
        if dialect is None or width is None:
            raise InputError("the table has no rules")
        names = [f"{prefix or PREFIXES[dialect]}{column}" for column in range(width)]
        rules = (
            Rule(r.source, r.target, (*r.dense, *(r.named.get(n, 0.0) for n in named)), r.links)
            for r in rows
        )
        return Grammar.from_rules(rules, [*names, *named])


def rule_lines(path: StrPath) -> Iterator[tuple[int, Fields]]:
    """The number of each rule's line, and the words of each of its fields."""
    for line, text in enumerate(iter_lines(path), 1):
        fields: Fields = [[]]
        for word in words(text):
            if word == SEPARATOR:
                fields.append([])
            else:
                fields[-1].append(word)
        if len(fields) > 2:
            yield line, fields
        elif text.strip() and not text.lstrip().startswith("#"):
            with located(path, line):
                raise InputError("expected a rule: three or more fields, with ' ||| ' between")


def _detect(fields: Fields) -> str:
    if len(fields[0]) != 1 or not _LABEL.fullmatch(fields[0][0]):
        return "moses"
    return "cdec" if fields[3:] and any("=" in value for value in fields[3]) else "joshua"


def _hiero_row(fields: Fields) -> _Row:
    """[X] ||| source ||| target ||| features ||| links"""
    head, source, target, values, links = [*fields, [], []][:5]
    if len(head) != 1 or not (label := _LABEL.fullmatch(head[0])) or len(fields) > 5:
        raise InputError("expected '[X] ||| source ||| target ||| features', and perhaps links")
    _check_labels(label[1])
    places = [i for i, word in enumerate(source) if word == "[X]" or _VARIABLE.fullmatch(word)]
    indices = [_index(source[place]) or order for order, place in enumerate(places, 1)]
    found = [(index, j) for j, word in enumerate(target) if (index := _index(word)) is not None]
    if not found:  # cdec may leave the label out, and write [1]
        found = [(n, j) for j, word in enumerate(target) for n in indices if word == f"[{n}]"]
    if len(set(indices)) < len(indices) or sorted(indices) != sorted(n for n, _ in found):
        raise InputError("each variable must stand once on each side of the rule")
    pairs = [(place, dict(found)[index]) for place, index in zip(places, indices, strict=True)]
    return _Row(*_sides(source, target, pairs, _links(links)), *parse_values(values))


def _index(word: str) -> int | None:
    if not (match := _VARIABLE.fullmatch(word)):
        return None
    _check_labels(match[1])
    return int(match[2])


def parse_values(values: list[str]) -> tuple[list[float], dict[str, float]]:
    """The bare numbers of a feature field, and those written as name=number."""
    dense: list[float] = []
    named: dict[str, float] = {}
    for value in values:
        name, _, text = value.rpartition("=")
        if name in named:
            raise InputError(f"the feature {quote(name)} is given twice")
        if name:
            named[name] = number(text)
        else:
            dense.append(number(value))
    return dense, named


def _moses_row(fields: Fields) -> _Row:
    """source [X] ||| target [X] ||| probabilities ||| links ||| ..."""
    source, target, values, alignment = [*fields, []][:4]
    links, pairs = _links(alignment), []
    heads = [_LABEL.fullmatch(side[-1]) if side else None for side in (source, target)]
    if len(source) > 1 and all(heads):
        _check_labels(*(head[1] for head in heads if head))
        source, target = source[:-1], target[:-1]
        left, right = _moses_variables(source), _moses_variables(target)
        pairs = sorted({(i, j) for i, j in links if i in left and j in right})
        if len(left) == len(right) == 1:
            pairs = [(left[0], right[0])]
        if [i for i, _ in pairs] != left or sorted(j for _, j in pairs) != right:
            raise InputError("the links must pair each variable with one on the other side")
    elif any(map(_MOSES_VARIABLE.fullmatch, source + target)):
        raise InputError("each side of a rule with variables must end in its label, [X]")
    if not values:
        raise InputError("expected 'source ||| target ||| probabilities', and perhaps links")
    costs = [probability_cost(number(value)) for value in values]
    return _Row(*_sides(source, target, pairs, links), costs, {})


def _moses_variables(side: list[str]) -> list[int]:
    found = {i: match for i, word in enumerate(side) if (match := _MOSES_VARIABLE.fullmatch(word))}
    _check_labels(*(label for match in found.values() for label in match.groups()))
    return list(found)


def _moses_sparse(fields: Fields) -> dict[str, float]:
    """The sixth field has names and scores in turn. A score is minus a cost."""
    items = fields[5] if fields[5:] else []
    if len(items) % 2:
        raise InputError("expected a name and a value for each sparse feature, in the sixth field")
    return {name: 0.0 - number(x) for name, x in zip(items[::2], items[1::2], strict=True)}


def _check_labels(*labels: str) -> None:
    for label in labels:
        if label != "X":
            raise InputError(
                f"the label {quote(label)} is not X: syntactic grammars are not supported, "
                "and glue rules must be left out, as the decoder has its own"
            )


def _links(field: list[str]) -> list[tuple[int, int]]:
    links = []
    for text in field:
        if not (match := _LINK.fullmatch(text)):
            raise InputError(f"expected a link such as 0-1, not {quote(text)}")
        links.append((int(match[1]), int(match[2])))
    return links


def _sides(
    source: list[str], target: list[str], pairs: list[tuple[int, int]], links: list[tuple[int, int]]
) -> tuple[RuleSide, RuleSide, Links]:
    """Number the variables, whose places are `pairs`, and keep the links between words."""
    if len(pairs) > 2:
        raise InputError(f"a rule may have at most two variables, and this has {len(pairs)}")
    if len(source) == len(pairs) < 2:
        raise InputError("the source side of a rule cannot be empty or a lone variable")
    left: list[str | int] = list(source)
    right: list[str | int] = list(target)
    for variable, (i, j) in enumerate(pairs, 1):
        left[i] = right[j] = variable
    kept = sorted(set(links) - set(pairs))
    for i, j in kept:
        if i >= len(left) or j >= len(right) or {left[i], right[j]} & {1, 2}:
            raise InputError(f"the link {i}-{j} does not join two words, counting from 0")
    return tuple(left), tuple(right), tuple(kept)


def write_rules(grammar: Grammar, path: StrPath) -> None:
    """Write a rule table in cdec's form, atomically, with named features and links.

    Args:
        grammar: The rules.
        path: The file. A name that ends in .gz is compressed.

    Raises:
        InputError: The form cannot hold a word or a feature's name, or the file cannot be written.
    """
    names = list(map(check_name, grammar.names))
    with atomic_path(path) as temporary, temporary.open("wb") as file:
        zipped = temporary.suffix.lower() == ".gz"
        with gzip.GzipFile("", "wb", 6, file, mtime=0) if zipped else file as stream:
            for rule in grammar:
                values = (f"{name}={x:.9g}" for name, x in zip(names, rule.features, strict=True))
                fields = ["[X]", _spell(rule.source), _spell(rule.target), " ".join(values)]
                if rule.links:
                    fields.append(" ".join(f"{i}-{j}" for i, j in rule.links))
                stream.write(f"{' ||| '.join(fields)}\n".encode())


def _spell(side: RuleSide) -> str:
    for word in side:
        if isinstance(word, str) and (
            word in (SEPARATOR, "[X]") or words(word) != [word] or _VARIABLE.fullmatch(word)
        ):
            raise InputError(f"a rule table has no way to write the word {word!r}")
    return " ".join(word if isinstance(word, str) else f"[X,{word}]" for word in side)
