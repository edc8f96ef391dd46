"""Check a whole rewrite, sentence by sentence."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from fstsimp.align.splitting import split_document
from fstsimp.check.comparing import Facts, Problem, compare
from fstsimp.check.counterparts import Counterparts, counterparts
from fstsimp.errors import InputError
from fstsimp.text.layout import MARKER
from fstsimp.text.words import is_word

KINDS = (
    "new-number",
    "lost-number",
    "changed-number",
    "new-unit",
    "lost-unit",
    "changed-unit",
    "new-name",
    "new-negation",
    "lost-negation",
    "new-url",
    "lost-url",
    "lost-term",
    "lost-sentence",
)
_LIST_MARKER = re.compile(rf"^[ \t]*(?:{MARKER.pattern}|[-*•+] |#+ )", re.MULTILINE)


@dataclass(frozen=True)
class Finding:
    """What a check found for one sentence of the source.

    Attributes:
        index: The number of the sentence, or of the line, counted from 0.
        source: The sentence.
        rewrite: The part of the rewrite that was compared with it. It is empty if there is none.
        problems: Empty if all is well.
    """

    index: int
    source: str
    rewrite: str
    problems: tuple[Problem, ...]


def check(
    source: str | Iterable[str],
    rewrite: str | Iterable[str],
    *,
    lines: bool = False,
    keep: Iterable[str] | str = (),
    ignore: Iterable[str] | str = (),
) -> list[Finding]:
    """Compare the numbers, units, names, negations and URLs of a rewrite with its source's.

    Args:
        source: English prose, or a list of lines.
        rewrite: Its rewrite by a person or a model, in the same form.
        lines: Whether to pair the texts line by line, as lists always are. Otherwise the aligner
            pairs their sentences.
        keep: Terms that the rewrite must have wherever the source has them.
        ignore: Kinds of problem to leave out, from ``KINDS``.

    Returns:
        A finding for each sentence or line of the source, in order.

    Raises:
        InputError: The numbers of lines differ, a term is blank, a kind is unknown, or only the
            source is empty.
    """
    terms, ignored = ([x] if isinstance(x, str) else list(x) for x in (keep, ignore))
    if not all(term.strip() for term in terms):
        raise InputError("a term to keep cannot be blank")
    if unknown := set(ignored).difference(KINDS):
        raise InputError(f"unknown kind of problem {min(unknown)!r}: use {', '.join(KINDS)}")
    if isinstance(source, str) and isinstance(rewrite, str) and not lines:
        findings = _by_sentence(sentences(source), sentences(rewrite), terms)
    else:
        findings = _by_line(_lines(source), _lines(rewrite), terms)
    return [
        replace(each, problems=tuple(p for p in each.problems if p.kind not in ignored))
        for each in findings
    ]


def sentences(text: str) -> Sequence[str]:
    """A text's sentences. The number of a list's item is no part of one."""
    found = split_document(_LIST_MARKER.sub("\n", text), lines=False).sentences
    return list(filter(is_word, found))


def _lines(given: str | Iterable[str]) -> list[str]:
    if isinstance(given, str):
        return re.split(r"\r\n|[\r\n]", re.sub(r"(?:\r\n|[\r\n])\Z", "", given))
    found = list(given)
    if not all(isinstance(line, str) for line in found):
        raise InputError("a text to check must be a string or a list of strings")
    return found


def _problems(
    source: str, rewrite: str, keep: Sequence[str], document: Facts | None = None
) -> list[Problem]:
    lost = [Problem("lost-sentence", source)] if is_word(source) and not is_word(rewrite) else []
    return lost + compare(Facts(source), Facts(rewrite), keep, document)


def _by_line(source: Sequence[str], rewrite: Sequence[str], keep: list[str]) -> list[Finding]:
    if len(source) != len(rewrite):
        raise InputError(f"the source has {len(source)} lines, but the rewrite has {len(rewrite)}")
    return [
        Finding(index, old, new, tuple(_problems(old, new, keep)))
        for index, (old, new) in enumerate(zip(source, rewrite, strict=True))
    ]


def _by_sentence(source: Sequence[str], rewrite: Sequence[str], keep: list[str]) -> list[Finding]:
    if rewrite and not source:
        raise InputError("the source has no text to check the rewrite against")
    document = Facts("\n\n".join(source))
    findings: list[Finding] = []
    groups = _all_groups(counterparts(source, rewrite), len(source), len(rewrite))
    for group in groups:
        old = [source[i] for i in group.source]
        new = " ".join(rewrite[j] for j in group.rewrite)
        problems = _problems(" ".join(old), new, keep, document)
        findings += _shared_out(group.source, old, new, problems)
    return sorted(findings, key=lambda finding: finding.index)


def _all_groups(groups: list[Counterparts], sources: int, rewrites: int) -> list[Counterparts]:
    """Add a group for each lost sentence, and put each added one with the sentence before it."""
    groups = groups or [Counterparts((0,), ())][:sources]
    group_of = {j: at for at, group in enumerate(groups) for j in group.rewrite}
    members: list[list[int]] = [[] for _ in groups]
    at = 0
    for j in range(rewrites):
        members[at := group_of.get(j, at)].append(j)
    lost = set(range(sources)).difference(*(group.source for group in groups))
    found = [Counterparts(g.source, tuple(own)) for g, own in zip(groups, members, strict=True)]
    return sorted(found + [Counterparts((i,), ()) for i in lost])


def _shared_out(
    indices: Sequence[int], sources: Sequence[str], rewrite: str, problems: list[Problem]
) -> Iterator[Finding]:
    """Give each problem to the first of some merged sentences that has its words."""
    homes = [next((at for at, s in enumerate(sources) if p.text in s), 0) for p in problems]
    for at, (index, source) in enumerate(zip(indices, sources, strict=True)):
        own = (problem for problem, home in zip(problems, homes, strict=True) if home == at)
        yield Finding(index, source, rewrite, tuple(own))
