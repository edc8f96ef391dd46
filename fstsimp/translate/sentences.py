"""From a user's sources to the prepared sentences that are decoded."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from fstsimp.errors import InputError, located
from fstsimp.translate.preparing import Preparer
from fstsimp.translate.skeletons import Skeleton
from fstsimp.translate.skeletons.marks import OPEN
from fstsimp.translate.source import SourceLattice, check_length

if TYPE_CHECKING:
    from fstsimp.translate.skeletons import Compressor

Source = str | Skeleton | SourceLattice

_PARSED_TOGETHER = 64


@dataclass
class Sentence:
    """A prepared source. It remembers the steps that do not change when a system is retuned."""

    source: Sequence[str] | SourceLattice
    skeleton: Skeleton | None = None
    steps: dict[Hashable, Any] = field(default_factory=dict)
    line: int | None = None  # for errors
    best_only: bool = False  # a step may then drop all translations but the best


class _Plain(NamedTuple):
    """A sentence with no skeleton yet."""

    text: str
    tokens: list[str]


_Checked = _Plain | Skeleton | SourceLattice


class SourceReader:
    """Checks and prepares sources. With `skeletons`, each sentence gets one."""

    def __init__(
        self, preparer: Preparer, skeletons: bool, compressor: "Compressor | None" = None
    ) -> None:
        self._preparer, self._skeletons, self._compressor = preparer, skeletons, compressor

    def read(self, sources: Iterable[Source]) -> Iterator[Sentence]:
        """Lazily and in order. An error comes only after all the sentences before it."""
        if isinstance(sources, str):
            raise TypeError("expected a list of sentences, not one string")
        checked = (self._check(source, line) for line, source in enumerate(sources, 1))
        complete = self._with_skeletons(checked) if self._skeletons else checked
        return (self._prepare(source, line) for line, source in enumerate(complete, 1))

    def _check(self, source: Source, line: int) -> _Checked:
        if not isinstance(source, Source):
            kind = type(source).__name__
            raise TypeError(f"a source is a string, a Skeleton or a source lattice, not {kind}")
        with located(line=line):
            if isinstance(source, SourceLattice):
                if self._skeletons:
                    raise InputError("a source lattice has no skeleton: use the hiero strategy")
                check_length(source.size)
                return source
            if isinstance(source, str) and self._skeletons:
                source = self._read_marks(source)
            tokenise = self._preparer.tokenise
            checked = _Plain(source, tokenise(source)) if isinstance(source, str) else source
            check_length(len(checked.tokens))
            return checked

    def _read_marks(self, text: str) -> str | Skeleton:
        """The skeleton, or the text itself if the compressor must find it."""
        if OPEN in text or not text.strip():
            return Skeleton.from_marked(text, self._preparer.tokenise)
        if self._compressor is None and self._preparer.language not in ("en", None):
            raise InputError(
                "automatic skeletons are for English: mark the gaps as [[...]], "
                "or write [[]] in a sentence that has none"
            )
        return text

    def _with_skeletons(self, sources: Iterable[_Checked]) -> Iterator[_Checked]:
        for batch in _batches(sources):
            plain = [source for source in batch if isinstance(source, _Plain)]
            lines, tokens_of = [source.text for source in plain], dict(plain).__getitem__
            found = iter(self._automatic().skeletons(lines, tokens_of) if lines else ())
            yield from (next(found) if isinstance(source, _Plain) else source for source in batch)

    def _automatic(self) -> "Compressor":
        if self._compressor is None:
            from fstsimp.translate.skeletons import Compressor

            self._compressor = Compressor.load()
        return self._compressor

    def _prepare(self, source: _Checked, line: int) -> Sentence:
        if isinstance(source, Skeleton):
            tokens = tuple(self._preparer.truecase(source.tokens))
            return Sentence(tokens, replace(source, tokens=tokens), line=line)
        prepared = self._preparer.truecase(source.tokens) if isinstance(source, _Plain) else source
        return Sentence(prepared, line=line)


def _batches(sources: Iterable[_Checked]) -> Iterator[list[_Checked]]:
    """Sources to parse together. A bad one ends its batch, which is still given."""
    batch: list[_Checked] = []
    try:
        for source in sources:
            batch.append(source)
            if len(batch) == _PARSED_TOGETHER:
                yield batch
                batch = []
    except Exception:
        yield batch
        raise
    yield batch
