"""The ``Simplifier``: text in, simpler text out."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import fields, replace
from functools import partial
from itertools import chain, islice
from os import PathLike
from typing import Any

from fstsimp.automata import Archive, Lattice
from fstsimp.dependency import RuleSet
from fstsimp.documents import Document
from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.lm import LanguageModel
from fstsimp.parallel import chunks, fan_out
from fstsimp.simplify import framing
from fstsimp.simplify.decoder import Search, scorer_for
from fstsimp.simplify.marks import as_document, into_source, keeping_marks
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options
from fstsimp.simplify.reading import Parsed, parse_texts
from fstsimp.simplify.result import Result, best_combinations, join_results
from fstsimp.simplify.scoring import Scorer
from fstsimp.simplify.spacing import detokenise
from fstsimp.stsg import Grammar
from fstsimp.syntax import load_parser

_BATCH = 32
_EACH_LENGTH = 20  # derivations that a lattice keeps under each limit on its words


class Simplifier:
    """Make one with ``load`` or ``fstsimp.simplify.train``.

    Every method takes the options of ``load`` as well, for that call alone.
    """

    def __init__(self, model: Model, options: Options | None = None, parser: str | None = None):
        self._model, self._options = model, options or Options()
        self._parser = load_parser(parser or model.settings.parser)

    @classmethod
    def load(
        cls,
        path: str | PathLike[str] | None = None,
        *,
        parser: str | None = None,
        lm: str | PathLike[str] | None = None,
        rules: Iterable[str | PathLike[str]] | str | PathLike[str] = (),
        **options: Any,
    ) -> "Simplifier":
        """Load a model, by default the bundled one.

        ``parser`` and ``lm`` (ARPA or KenLM binary, lower case) replace the model's own.
        ``rules`` names rule files to add. docs/simplifying.md lists the options, such as
        ``method``, ``mode``, ``length``, ``keep`` and ``glossary``.
        """
        chosen = _changed(Options(), options)
        model = Model.load(path)
        if lm is not None:
            model = replace(model, word_lm=LanguageModel.load(lm))
        if rules:
            model = model.with_rules([rules] if isinstance(rules, str | PathLike) else rules)
        self = cls(model, chosen, parser)
        if self._parser.tree_kind != model.settings.trees:
            kinds = f"{model.settings.trees} trees, but the parser's are {self._parser.tree_kind}"
            message = f"the model was trained on {kinds}, so fewer rules will match"
            warnings.warn(message, FstsimpWarning, stacklevel=2)
        return self

    def save(self, path: str | PathLike[str]) -> None:
        """Write the model as one FAR file."""
        self._model.save(path)

    @property
    def grammar(self) -> Grammar:
        """The tree grammar."""
        return self._model.grammar

    @property
    def rules(self) -> RuleSet:
        """The dependency rules: authored, harvested, and the user's."""
        return self._model.rules

    def simplify(self, text: str | Document, **options: Any) -> str:
        """Simplify prose. All that no edit touches comes back as it was."""
        return self.explain(text, **options).text

    def explain(self, text: str | Document, **options: Any) -> Result:
        """Simplify prose, and list the edits."""
        return self.nbest(text, 1, **options)[0]

    def nbest(self, text: str | Document, n: int, **options: Any) -> list[Result]:
        """Up to n different simplifications, best first."""
        return next(self.stream([text], n, **options))

    def stream(
        self, texts: Iterable[str | Document], n: int = 1, *, jobs: int = 1, **options: Any
    ) -> Iterator[list[Result]]:
        """``nbest`` for each of many texts: lazy, in order, and much faster than one by one."""
        if n < 1:
            raise InputError(f"the number of results must be at least 1, not {n}")
        work = partial(self._results, n=n, options=_changed(self._options, options))
        size = max(1, _BATCH // (1 + n // 100))
        return chain.from_iterable(fan_out(work, _batches(texts, size), jobs))

    def lattice(self, sentence: str, *, size: int = 2000, **options: Any) -> Lattice:
        """A sentence's candidates with their final costs. The best is what ``simplify`` gives.

        It holds the ``size`` best derivations, and the best few of every shorter length, so that
        constraints composed with it have something to choose from. Markup is not looked for.
        """
        chosen = _changed(self._options, options)
        scorer, [parsed] = scorer_for(self._model, chosen), parse_texts([sentence], self._parser)
        searches = {p.start: Search(self._model, chosen, scorer, p) for p in parsed}
        texts: dict[tuple[str, ...], str] = {}
        join = partial(_join, texts)
        lattice = Lattice.from_nbest([((), 0.0)], join=join)
        for start, end in framing.sentences(sentence):
            entries = [(tuple(sentence[start:end].split()), sentence[start:end], 0.0)]
            first, last = framing.core(sentence, start, end)
            if first in searches:
                frame = sentence[start:first], sentence[last:end]
                entries = list(_entries(searches[first], size, chosen, *frame))
            texts.update((tokens, text) for tokens, text, _ in reversed(entries))
            lattice += Lattice.from_nbest([(tokens, cost) for tokens, _, cost in entries])
        return lattice

    def _results(
        self, texts: Sequence[str | Document], n: int, options: Options
    ) -> list[list[Result]]:
        scorer, found = scorer_for(self._model, options), []
        proses = [as_document(text, options) for text in texts]
        parses = parse_texts([prose.text for prose in proses], self._parser)
        for prose, parsed in zip(proses, parses, strict=True):
            lists = [self._sentence(prose, p, n, options, scorer) for p in parsed]
            starts = [p.start for p in parsed]
            choices = (zip(starts, c, strict=True) for c in best_combinations(lists, n))
            found.append([into_source(prose, join_results(prose.text, c)) for c in choices])
        return found

    def _sentence(
        self, prose: Document, parsed: Parsed, n: int, options: Options, scorer: Scorer
    ) -> list[Result]:
        options, allows = keeping_marks(prose, parsed, options)
        search = Search(self._model, options, scorer, parsed)
        source = parsed.sentence.text
        return _nbest(search, n, options, allows) or [Result(source, source)]

    def __reduce__(self) -> tuple[Any, ...]:
        """For a cluster's workers, which may not see the model's file."""
        return _restore, (self._model.archive(), self._options, self._parser.name)


def _batches(texts: Iterable[str | Document], size: int) -> Iterator[list[str | Document]]:
    """The first text goes alone, so that its result does not wait for the others."""
    texts = iter(texts)
    return chain(chunks(islice(texts, 1), 1), chunks(texts, size))


def _restore(model: Archive, options: Options, parser: str) -> Simplifier:
    return Simplifier(Model.from_archive(model, "the model"), options, parser)


def _changed(options: Options, changes: dict[str, Any]) -> Options:
    names = [field.name for field in fields(Options)]
    if unknown := changes.keys() - names:
        raise TypeError(f"unknown option {min(unknown)!r}: the options are {', '.join(names)}")
    given = {name: value for name, value in changes.items() if value is not None}
    if given.keys() & {"markdown", "input_format"}:  # either overrides an earlier choice of both
        given = {"markdown": None, "input_format": None} | given
    return replace(options, **given)


def _nbest(
    search: Search, n: int, options: Options, allows: Callable[[Result], bool]
) -> list[Result]:
    depth = 0 if n == 1 else 2 * n
    while True:
        deeper = search.candidates(depth) if depth else []
        ranked = search.results(search.ranked(options.search, deeper))
        results = list(islice(filter(allows, ranked), n))
        # Several derivations can give one text.
        if len(results) == n or len(deeper) < depth or depth >= 16 * n:
            return results
        depth = 2 * depth or 2


def _entries(
    search: Search, size: int, options: Options, before: str, after: str
) -> Iterator[tuple[tuple[str, ...], str, float]]:
    deeper = search.candidates(size)
    if len(deeper) >= size:
        for most in range(1, min(len(search.sentence.tokens), 60)):
            deeper += search.candidates(_EACH_LENGTH, most)
    for candidate, pieces, _, text in search.spellings(search.ranked(options.search, deeper)):
        tokens = *before.split(), *(piece.word for piece in pieces), *after.split()
        yield tokens, before + text + after, candidate.cost


def _join(texts: dict[tuple[str, ...], str], tokens: Sequence[str]) -> str:
    return texts.get(tuple(tokens)) or detokenise(tokens)
