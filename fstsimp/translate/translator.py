"""Text in, translations out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import compress
from os import PathLike
from typing import TYPE_CHECKING, Any

from fstsimp.errors import InputError
from fstsimp.parallel import fan_out
from fstsimp.translate.decoding import Effort
from fstsimp.translate.graph import FeatureGraph, ScoredLattice
from fstsimp.translate.model import Model
from fstsimp.translate.neural.scoring import Scorer
from fstsimp.translate.neural.seq2seq import Seq2SeqScorer
from fstsimp.translate.overlong import run_at_any_length
from fstsimp.translate.pipeline import Pipeline
from fstsimp.translate.sentences import Sentence, Source, SourceReader
from fstsimp.translate.skeletons import Skeleton
from fstsimp.translate.system import System
from fstsimp.tuning import LogLinear

if TYPE_CHECKING:
    from fstsimp.translate.skeletons import Compressor


@dataclass(frozen=True)
class Candidate:
    """One translation. Its features, weighed, add up to its cost."""

    text: str
    tokens: tuple[str, ...]
    cost: float
    features: dict[str, float]


@dataclass(frozen=True)
class Translation:
    """The result for one source.

    Attributes:
        candidates: The best translations, best first, with `text`, `tokens`, `cost` and `features`.
        skeleton: The skeleton that guided them, if any.
        fell_back: Whether no translation held the skeleton, so that these are the plain ones.
    """

    candidates: list[Candidate]
    skeleton: Skeleton | None
    fell_back: bool
    _scored: tuple[FeatureGraph, LogLinear, Any] | None

    @property
    def text(self) -> str:
        """The best translation. It is empty if the grammar cannot cover the source."""
        return self.candidates[0].text if self.candidates else ""

    @cached_property
    def lattice(self) -> ScoredLattice:
        """All the translations. It raises `InputError` unless `stream` had ``lattices=True``."""
        if self._scored is None:
            raise InputError("this translation kept no lattice: stream with lattices=True")
        return self._scored[0].lattice(*self._scored[1:])


class Translator:
    """Translates sources: sentences, `Skeleton`s or lattices from `formats.read_plf`.

    If the system uses skeletons, a sentence may mark its gaps as ``[[...]]``.

    Args:
        model: The grammar, language model and weights.
        system: The decoding steps; by default, plain Hiero.
        scorer: A neural model, for the systems that need one. A Hugging Face name or a folder
            makes a `Seq2SeqScorer` for the languages of `model`.
        compressor: Finds the skeleton of a sentence with no marks; by default, the bundled one.
        effort: The limits of the search.

    Raises:
        InputError: The system needs a scorer, and there is none or it cannot be loaded.
    """

    def __init__(
        self,
        model: Model,
        system: System | None = None,
        *,
        scorer: Scorer | str | PathLike[str] | None = None,
        compressor: "Compressor | None" = None,
        effort: Effort | None = None,
    ) -> None:
        self.model, self.system = model, system or System()
        if self.system.needs_scorer and scorer is None:
            raise InputError(f"the system {self.system.name} needs a neural scorer")
        if isinstance(scorer, str | PathLike):
            scorer = Seq2SeqScorer(scorer, model.source.language, model.target.language)
        self._pipeline = Pipeline(model, effort, scorer)
        self._reader = SourceReader(model.source, self.system.uses_skeletons, compressor)

    @classmethod
    def load(
        cls, path: str | PathLike[str], system: System | None = None, **options: Any
    ) -> "Translator":
        """Make a translator of a saved model.

        Args:
            path: A file that `Model.save` wrote.
            system: The decoding steps; by default, plain Hiero.
            **options: The `scorer`, `compressor` and `effort` of `Translator`.

        Returns:
            The translator.

        Raises:
            InputError: The model cannot be read, or the system lacks its scorer.
        """
        return cls(Model.load(path), system, **options)

    def translate(self, source: Source) -> str:
        """Translate one source.

        Args:
            source: A sentence, a `Skeleton` or a source lattice.

        Returns:
            The best translation, or "" if the grammar cannot cover the source.

        Raises:
            InputError: The source is too long, has bad marks, or does not suit the system.
        """
        return next(self.stream([source])).text

    def lattice(self, source: Source) -> ScoredLattice:
        """Find all the translations of one source that the search keeps.

        Args:
            source: A sentence, a `Skeleton` or a source lattice.

        Returns:
            Their lattice, with the features of each.

        Raises:
            InputError: As for `translate`.
        """
        return next(self.stream([source], lattices=True)).lattice

    def stream(
        self, sources: Iterable[Source], n: int = 1, *, lattices: bool = False, jobs: int = 1
    ) -> Iterator[Translation]:
        """Translate many sources.

        Args:
            sources: Sentences, `Skeleton`s or source lattices.
            n: How many translations of each to list.
            lattices: Keep each result's lattice too.
            jobs: The number of processes. The results do not depend on it.

        Returns:
            A result for each source, lazily and in order.

        Raises:
            InputError: `n` is below 1; or, after the results before it, a source is bad.
        """
        if n < 1:
            raise InputError(f"ask for at least one translation, not {n}")
        work = partial(_translate, self._pipeline, self.system, n, lattices)
        return fan_out(work, self._reader.read(sources), jobs)

    def tune(
        self,
        sources: Sequence[Source],
        references: Sequence[Sequence[str]],
        *,
        rounds: int = 4,
        jobs: int = 1,
    ) -> float:
        """Tune this system's weights by lattice MERT, and store them in `model`.

        Tuning plain Hiero drops the weights of the other systems, so do that first.

        Args:
            sources: The development sentences.
            references: One list of lines for each reference translation.
            rounds: The most rounds of decoding and optimising.
            jobs: The number of processes. The result does not depend on it.

        Returns:
            The BLEU of the new weights on the development lattices.

        Raises:
            InputError: There are no sentences or rounds, or the references do not match the
                sources.
        """
        from fstsimp.metrics.corpus import check_corpus, present
        from fstsimp.translate.tuning import tune

        check_corpus(sources, references)
        tokenise = self.model.target.tokenise
        rows = [present(lines) for lines in zip(*references, strict=True)]
        wanted = [list(map(tokenise, row)) for row in rows if row]
        sentences = list(compress(self._reader.read(sources), rows))
        return tune(self._pipeline, self.system, sentences, wanted, rounds, jobs)


def _translate(
    pipeline: Pipeline, system: System, n: int, lattices: bool, sentence: Sentence
) -> Translation:
    sentence.best_only = n == 1 and not lattices and not system.rescore
    graph, weights, fell_back = run_at_any_length(pipeline, system, sentence)
    best, restore = graph.nbest(weights, n), pipeline.model.target.restore
    rows = zip(best.strings, best.costs(weights).tolist(), best.features.tolist(), strict=True)
    candidates = [
        Candidate(restore(tokens), tokens, cost, dict(zip(best.names, row, strict=True)))
        for tokens, cost, row in rows
    ]
    # The lattice's join leaves the table of cases behind, which would be sent with every result.
    join = replace(pipeline.model.target, cases={}).restore
    scored = (graph, weights, join) if lattices else None
    return Translation(candidates, sentence.skeleton, fell_back, scored)
