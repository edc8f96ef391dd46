"""The ``Simplifier``: text in, simpler text out."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, replace
from functools import partial
from itertools import chain, islice
from os import PathLike
from typing import Any

from fstsimp.automata import Lattice
from fstsimp.dependency import RuleSet
from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.lm import LanguageModel
from fstsimp.parallel import chunks, fan_out
from fstsimp.simplify.decoder import Search, scorer_for
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options
from fstsimp.simplify.reading import parse_texts
from fstsimp.simplify.result import Result, best_combinations, join_results
from fstsimp.simplify.spacing import detokenise
from fstsimp.stsg import Grammar
from fstsimp.syntax import load_parser
from fstsimp.text import sentence_spans

_BATCH = 64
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

    def simplify(self, text: str, **options: Any) -> str:
        """Simplify prose. All that no edit touches comes back as it was."""
        return self.explain(text, **options).text

    def explain(self, text: str, **options: Any) -> Result:
        """Simplify prose, and list the edits."""
        return self.nbest(text, 1, **options)[0]

    def nbest(self, text: str, n: int, **options: Any) -> list[Result]:
        """Up to n different simplifications, best first."""
        return next(self.stream([text], n, **options))

    def stream(
        self, texts: Iterable[str], n: int = 1, *, jobs: int = 1, **options: Any
    ) -> Iterator[list[Result]]:
        """``nbest`` for each of many texts: lazy, in order, and much faster than one by one."""
        if n < 1:
            raise InputError(f"the number of results must be at least 1, not {n}")
        work = partial(self._results, n=n, options=_changed(self._options, options))
        size = max(1, _BATCH // (1 + n // 100))
        return chain.from_iterable(fan_out(work, chunks(texts, size), jobs))

    def lattice(self, sentence: str, *, size: int = 2000, **options: Any) -> Lattice:
        """A sentence's candidates with their final costs. The best is what ``simplify`` gives.

        It holds the ``size`` best derivations, and the best few of every shorter length, so that
        constraints composed with it have something to choose from.
        """
        chosen = _changed(self._options, options)
        searches = dict(self._searches([sentence], chosen)[0])
        texts: dict[tuple[str, ...], str] = {}
        join = partial(_join, texts)
        lattice = Lattice.from_nbest([((), 0.0)], join=join)
        for start, end in sentence_spans(sentence):
            entries = [(tuple(sentence[start:end].split()), sentence[start:end], 0.0)]
            if start in searches:
                entries = list(_entries(searches[start], size, chosen))
            texts.update((tokens, text) for tokens, text, _ in reversed(entries))
            lattice += Lattice.from_nbest([(tokens, cost) for tokens, _, cost in entries])
        return lattice

    def _searches(
        self, texts: Sequence[str], options: Options
    ) -> list[Iterator[tuple[int, Search]]]:
        scorer = scorer_for(self._model, options)
        return [
            ((p.start, Search(self._model, options, scorer, p)) for p in parsed)
            for parsed in parse_texts(texts, self._parser)
        ]

    def _results(self, texts: Sequence[str], n: int, options: Options) -> list[list[Result]]:
        found = []
        for text, searches in zip(texts, self._searches(texts, options), strict=True):
            lists = {start: _nbest(search, n, options) for start, search in searches}
            choices = best_combinations(list(lists.values()), n)
            found.append([join_results(text, zip(lists, c, strict=True)) for c in choices])
        return found


def _changed(options: Options, changes: dict[str, Any]) -> Options:
    names = [field.name for field in fields(Options)]
    if unknown := changes.keys() - names:
        raise TypeError(f"unknown option {min(unknown)!r}: the options are {', '.join(names)}")
    return replace(options, **{name: v for name, v in changes.items() if v is not None})


def _nbest(search: Search, n: int, options: Options) -> list[Result]:
    depth = 0 if n == 1 else 2 * n
    while True:
        deeper = search.candidates(depth) if depth else []
        results = list(islice(search.results(search.ranked(options.search, deeper)), n))
        # Several derivations can give one text.
        if len(results) == n or len(deeper) < depth or depth >= 16 * n:
            return results
        depth = 2 * depth or 2


def _entries(
    search: Search, size: int, options: Options
) -> Iterator[tuple[tuple[str, ...], str, float]]:
    deeper = search.candidates(size)
    if len(deeper) >= size:
        for most in range(1, min(len(search.sentence.tokens), 60)):
            deeper += search.candidates(_EACH_LENGTH, most)
    for candidate, pieces, text in search.spellings(search.ranked(options.search, deeper)):
        yield tuple(piece.word for piece in pieces), text, candidate.cost


def _join(texts: dict[tuple[str, ...], str], tokens: Sequence[str]) -> str:
    return texts.get(tuple(tokens)) or detokenise(tokens)
