"""Bott and Saggion (2011): a hidden Markov model whose states are the original sentences.

Each simple sentence gets exactly one original. The paper's comparison rows differ only in
their emissions and in whether they use jumps, so they are here too.
"""

from collections import Counter
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pynini
from scipy.sparse import csr_array

from fstsimp.align import terms, vectors
from fstsimp.align.alignment import Alignment
from fstsimp.align.candidates import candidates, ranks, runs
from fstsimp.align.documents import DocumentPair, Link
from fstsimp.align.trellis import Trellis
from fstsimp.automata.arrays import Arcs, compile_arcs, shortest_path
from fstsimp.parallel import fan_out
from fstsimp.progress import track

DISTORTION = 0.0075
STOP_WORDS = 30
NEAR = range(-1, 3)  # each of these jumps has a class, and all others share one more
FAR = len(NEAR)
EVEN = (1 / (FAR + 1),) * (FAR + 1)

_MAX_ROUNDS = 20
_LEAST_COSINE = 1e-4  # so that sentences with no word in common still have a path
_MARGIN = 7.0  # beyond what the best path needs, for the sake of the posteriors
_WIDTH = 24  # the most originals that a sentence of a book keeps
_BOOK = 2_000_000  # arcs of the whole composition, past which that limit applies


@dataclass(frozen=True)
class CorpusModel:
    """What a method takes from its settings and from the corpus."""

    method: str = "hmm"
    distortion: float = DISTORTION
    stop_words: frozenset[str] | None = None
    jumps: tuple[float, ...] | None = None  # the probability of each class
    idf: dict[str, float] | None = None  # of the whole corpus


@dataclass(frozen=True)
class Emissions:
    """The cost of original i for simple sentence j, sorted by j. Each j's best costs zero."""

    originals: int
    i: np.ndarray
    j: np.ndarray
    cost: np.ndarray
    score: np.ndarray


def train(
    pairs: list[DocumentPair],
    method: str = "hmm",
    jobs: int = 1,
    distortion: float = DISTORTION,
    stop_words: frozenset[str] | None = None,
) -> CorpusModel:
    """The method's model of this corpus."""
    model = CorpusModel(method, distortion, stop_words)
    if method == "tfidf-corpus":
        return replace(model, idf=corpus_idf(pairs))
    if method in ("hmm", "tfidf-jumps"):
        tables = track(
            fan_out(partial(emissions, model=model), pairs, jobs),
            "Scoring",
            len(pairs),
            unit="document pairs",
        )
        return replace(model, jumps=estimate_jumps(list(tables), jobs))
    return model


def align_pair(pair: DocumentPair, model: CorpusModel) -> Alignment:
    """The Viterbi path. Confidence is the posterior, or the cosine where there is only that."""
    table = emissions(pair, model)
    arcs = _machine(table, model.jumps).arcs
    cells = arcs.inputs[arcs.best_path()]
    cells = cells[cells > 0] - 1
    if model.method in ("tfidf", "tfidf-corpus"):
        confidence = table.score
    else:
        confidence = np.bincount(arcs.inputs, arcs.posteriors())[1:]
    links = tuple(
        Link(int(table.i[cell]), int(table.j[cell]), min(1.0, round(float(confidence[cell]), 6)))
        for cell in cells
    )
    return Alignment(pair, model.method, links, partial(_rebuilt, pair, model))


def emissions(pair: DocumentPair, model: CorpusModel) -> Emissions:
    """The model's sentence similarity, as costs."""
    n, sentences = len(pair.original.sentences), pair.original.sentences + pair.simple.sentences
    if model.method.startswith("hmm"):
        given = model.stop_words
        stop = terms.stop_list(pair.lang, STOP_WORDS) if given is None else given
        counts, _ = terms.count_words(sentences, stop)
        original, simple = lexical_log_odds(counts[:n], model.distortion), counts[n:]
    else:
        counts, words = terms.count_words(sentences)
        idf = np.array([model.idf[word] for word in words]) if model.idf else None
        unit = vectors.unit(vectors.tf_idf(counts, idf))
        original, simple = unit[:n], unit[n:]
    i, j = candidates(original, simple)
    score = vectors.products(original, simple, i, j)
    cost = -score if model.method.startswith("hmm") else -np.log(np.maximum(score, _LEAST_COSINE))
    least = np.minimum.reduceat(cost, np.flatnonzero(np.diff(j, prepend=-1)))
    return Emissions(n, i, j, cost - least[j], score)


def lexical_log_odds(counts: csr_array, distortion: float) -> csr_array:
    """log P(sentence | word) after distortion, less that of a sentence without the word."""
    share = counts.data / counts.sum(axis=0)[counts.indices]
    distorted = (1 - distortion) * share + distortion * (1 - share)
    return vectors.with_values(counts, np.log(distorted / distortion))


def corpus_idf(pairs: list[DocumentPair]) -> dict[str, float]:
    """The IDF of each word over the sentences of every document."""
    sentences = [s for pair in pairs for s in pair.original.sentences + pair.simple.sentences]
    holding = Counter(word for sentence in sentences for word in set(terms.words(sentence)))
    return {word: float(vectors.idf(len(sentences), count)) for word, count in holding.items()}


def estimate_jumps(tables: list[Emissions], jobs: int = 1) -> tuple[float, ...]:
    """Align, count the jumps, and repeat until their probabilities stay as they are."""
    seen = [EVEN]
    for _ in track(range(_MAX_ROUNDS), "Estimating jumps", unit="rounds"):
        counts = np.ones(FAR + 1)  # a class that fell to zero could never come back
        for path in fan_out(partial(viterbi, jumps=seen[-1]), tables, jobs):
            counts += np.bincount(jump_class(np.diff(path, prepend=-1)), minlength=FAR + 1)
        jumps = tuple((counts / counts.sum()).tolist())
        if jumps in seen:
            break
        seen.append(jumps)
    return jumps


def viterbi(table: Emissions, jumps: tuple[float, ...]) -> np.ndarray:
    """The original of each simple sentence on the likeliest path."""
    return shortest_path(compose(table, jumps)).outputs.astype(int) - 1


def jump_class(distance: np.ndarray) -> np.ndarray:
    """The index of each jump's probability."""
    return np.where((distance >= NEAR[0]) & (distance <= NEAR[-1]), distance - NEAR[0], FAR)


def jump_costs(
    source: np.ndarray, target: np.ndarray, originals: int, jumps: tuple[float, ...]
) -> np.ndarray:
    """-log P(target | source). The far class is spread evenly over the sentences it reaches."""
    kind = jump_class(target - source)
    near = np.minimum(source + NEAR[-1], originals - 1) - np.maximum(source + NEAR[0], 0) + 1
    return -np.log(np.array(jumps)[kind] / np.where(kind == FAR, originals - near, 1))


def compose(table: Emissions, jumps: tuple[float, ...] | None, margin: float = 0.0) -> pynini.Fst:
    """Emissions composed with jumps. Input labels are cells + 1, output labels originals + 1."""
    n, m = table.originals, int(table.j[-1]) + 1
    # Another original for one sentence changes two jumps, which bounds what it can win back.
    beam = 2 * np.log(max(jumps) * n / min(jumps)) if jumps else 0.0
    kept = table.cost <= beam + margin
    if n * n * m > _BOOK:
        kept &= ranks(table.j, np.abs(table.i - table.j * n / m), table.cost) < _WIDTH
    i, j = table.i[kept], table.j[kept]
    emitting = compile_arcs(m + 1, j, j + 1, np.flatnonzero(kept) + 1, i + 1, table.cost[kept])
    if jumps is None:
        return emitting
    return pynini.compose(emitting.arcsort("olabel"), _jump_acceptor(i, j, n, jumps))


def _jump_acceptor(i: np.ndarray, j: np.ndarray, n: int, jumps: tuple[float, ...]) -> pynini.Fst:
    """State i + 1 stands at original i. It has only the jumps that the emissions can take."""
    source, onward = np.append(-1, i), np.append(0, j + 1)
    first = np.searchsorted(j, onward)
    count = np.searchsorted(j, onward, side="right") - first
    keys = np.sort(np.repeat(source + 1, count) * n + i[runs(first, count)])
    state, target = np.divmod(keys[np.diff(keys, prepend=-1) > 0], n)
    cost, label = jump_costs(state - 1, target, n, jumps), target + 1
    return compile_arcs(n + 1, state, label, label, label, cost, slice(None)).arcsort("ilabel")


def _machine(table: Emissions, jumps: tuple[float, ...] | None) -> Trellis:
    return Trellis(
        Arcs.from_fst(compose(table, jumps, _MARGIN)),
        lambda label: ((int(table.i[label - 1]),), (int(table.j[label - 1]),)),
    )


def _rebuilt(pair: DocumentPair, model: CorpusModel) -> Trellis:
    return _machine(emissions(pair, model), model.jumps)
