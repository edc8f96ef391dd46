"""From what a user gives as ``propose`` to the rewrites of each sentence."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from fstsimp.documents import Document, read_document
from fstsimp.errors import InputError
from fstsimp.simplify import framing
from fstsimp.text.words import is_word

# By where a sentence begins in its prose: the name and the text of each of its rewrites.
Offers = dict[int, list[tuple[str, str]]]
_Place = tuple[int, int]  # of a sentence: the number of its document, and its start
_Finder = Callable[[_Place, str], str | None]


class Rewriter(NamedTuple):
    """Another system: its rewrite of the whole input, one for each text, or a function."""

    name: str
    given: str | tuple[str, ...] | Callable[[str], str | None]


def rewriters(given: Any) -> tuple[Rewriter, ...]:
    """Each system in one value of ``propose``: one alone, a list, or a mapping from their names."""
    if isinstance(given, Mapping):
        return tuple(_checked(str(name), each) for name, each in given.items())
    listed = [given] if isinstance(given, str) or not isinstance(given, Iterable) else given
    return tuple(
        each if isinstance(each, Rewriter) else _checked(_name(each, number), each)
        for number, each in enumerate(listed, 1)
    )


def _name(given: object, number: int) -> str:
    name = getattr(given, "__name__", "")
    return name if name.isidentifier() else f"rewrite {number}"


def _checked(name: str, given: Any) -> Rewriter:
    if isinstance(given, str) or callable(given):
        return Rewriter(name, given)
    texts = tuple(given) if isinstance(given, Iterable) else (given,)
    if bad := [text for text in texts if not isinstance(text, str)]:
        kind = type(bad[0]).__name__
        raise InputError(f"propose takes strings or functions, but {name} has a {kind}")
    return Rewriter(name, texts)


def offers(
    texts: Iterable[str | Document],
    systems: Sequence[Rewriter],
    read: Callable[[Any], Document],
) -> Iterator[tuple[str | Document, Offers]]:
    """Each text with the rewrites of its sentences.

    Rewrites that are strings need all the texts at once. Functions are called as the texts come.
    """
    if not systems:
        return ((text, {}) for text in texts)
    documents: Iterable[Document] = map(read, texts)
    if not all(callable(given) for _, given in systems):
        documents = list(documents)
    finders = [(name, _finder(documents, name, given)) for name, given in systems]
    return ((each, _offers(number, each, finders)) for number, each in enumerate(documents))


def _offers(number: int, document: Document, finders: Sequence[tuple[str, _Finder]]) -> Offers:
    offered: Offers = {}
    for start, sentence in _sentences(document.text):
        for name, find in finders:
            if text := " ".join((find((number, start), sentence) or "").split()):
                core = slice(*framing.core(text, 0, len(text)))
                offered.setdefault(start, []).append((name, text[core]))
    return offered


def _finder(documents: Iterable[Document], name: str, given: Any) -> _Finder:
    if callable(given):
        return lambda _, sentence: _ask(name, given, sentence)
    found = _rewrites(list(documents), name, given)
    return lambda place, _: found.get(place)


def _ask(name: str, function: Callable[[str], str | None], sentence: str) -> str | None:
    text = function(" ".join(sentence.split()))
    if text is not None and not isinstance(text, str):
        raise InputError(f"{name} must return a string or None, not a {type(text).__name__}")
    return text


def _sentences(prose: str) -> list[tuple[int, str]]:
    spans = (framing.core(prose, *span) for span in framing.sentences(prose))
    return [(start, prose[start:end]) for start, end in spans if is_word(prose[start:end])]


def _rewrites(
    documents: Sequence[Document], name: str, given: str | Sequence[str]
) -> dict[_Place, str]:
    """The rewrite of each sentence that has one."""
    if isinstance(given, str):
        return _aligned(list(enumerate(documents)), given)
    extra = [*given[len(documents) :], *(each.source for each in documents[len(given) :])]
    if any(map(str.strip, extra)):
        cause = f"the source has {len(documents)} lines, but the rewrite has {len(given)}"
        raise InputError(cause, name)
    found: dict[_Place, str] = {}
    for numbered, text in zip(enumerate(documents), given, strict=False):
        found |= _aligned([numbered], text)
    return found


def _aligned(documents: Sequence[tuple[int, Document]], rewrite: str) -> dict[_Place, str]:
    """Sentences that the rewrite merges get nothing, as each sentence is searched alone."""
    from fstsimp.check.counterparts import counterparts

    source = [((n, at), text) for n, each in documents for at, text in _sentences(each.text)]
    prose = read_document(rewrite).text
    new = [prose[start:end] for start, end in framing.sentences(prose)]
    return {
        source[group.source[0]][0]: " ".join(new[j] for j in group.rewrite)
        for group in counterparts([text for _, text in source], new)
        if len(group.source) == 1
    }
