"""EM for both directions at once, trained to agree (Liang, Taskar and Klein 2006).

A link's expected count is the product of its posteriors in the two directions, so one table
of counts serves both. Arrays of parameters have an axis for direction: 0 is forward, where
target words are observed, and 1 is reverse.
"""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple, TypeVar

import numpy as np

from fstsimp.progress import track
from fstsimp.wordalign.corpus import Corpus
from fstsimp.wordalign.hmm import JUMPS, REACH, forward_backward, kernel, model1, transitions

T = TypeVar("T")

BLOCK = 256  # pairs in a unit of work; fixed, so that sums never depend on the job count


class Settings(NamedTuple):
    prefix: int | None  # letters of a word that count
    model1_rounds: int
    hmm_rounds: int
    null: float  # the probability of moving to null
    identity: float  # the prior count of a word with itself
    discount: float  # taken from the count of two different words
    smoothing: float  # the prior count that each word spreads over all others
    floor: float  # the share of probability that even a frequent word spreads in that way


BILINGUAL = Settings(5, 4, 5, null=0.2, identity=0.0, discount=0.0, smoothing=3.0, floor=0.0)
# A discount of 1 leaves nothing to two words that met once, so that a rare deleted word does
# not learn to explain a rare inserted one. The floor lets position alone propose a new
# substitution. Identical words give the HMM its start, so Model 1 is not needed.
MONOLINGUAL = Settings(None, 0, 5, null=0.2, identity=2.0, discount=1.0, smoothing=0.0, floor=0.05)


class LinkModel(NamedTuple):
    """p(word | given) = lexicon[entry] * scale[given] + unigram[word] * spread[given]."""

    lexicon: np.ndarray
    scale: np.ndarray
    spread: np.ndarray
    unigram: np.ndarray
    jumps: np.ndarray
    null: float


def train(corpus: Corpus, settings: Settings, jobs: int) -> LinkModel:
    """Model 1 from a flat start, then the HMM."""
    # The HMM starts out preferring the next word, which decides the case in a tiny corpus.
    jumps = np.tile(1 / (1 + np.abs(np.arange(JUMPS) - REACH - 1)) ** 2, (2, 1))
    prior_jumps = jumps.copy()
    model = maximise(corpus, None, jumps, settings)
    rounds = [False] * settings.model1_rounds + [True] * settings.hmm_rounds
    for use_hmm in track(rounds, "Training the word aligner", len(rounds), unit="rounds"):
        counts, jumps = expect(corpus, model, use_hmm, jobs)
        model = maximise(corpus, counts, jumps + prior_jumps, settings)
    return model


def expect(
    corpus: Corpus, model: LinkModel, use_hmm: bool, jobs: int
) -> tuple[np.ndarray, np.ndarray]:
    """The expected counts of the lexicon's entries, and of jumps."""
    counts, jumps = np.zeros(len(model.lexicon), np.float32), np.zeros((2, JUMPS))
    for cells, agreed, block_jumps in over_blocks(
        lambda start, stop: _expect_block(corpus, model, use_hmm, start, stop), corpus, jobs
    ):
        _add_at(counts, cells, agreed)
        jumps += block_jumps
    return counts, jumps


def maximise(
    corpus: Corpus, counts: np.ndarray | None, jumps: np.ndarray, settings: Settings
) -> LinkModel:
    """Turn counts, which are overwritten, into a model. With none, use the priors alone."""
    if counts is None:
        counts = np.zeros(len(corpus.entry_source), np.float32)
    totals = np.full((2, corpus.words), settings.smoothing)
    _apply_priors(corpus, counts, totals, settings.identity, settings.discount)
    sides = (corpus.target, corpus.source)
    unigram = np.array([np.bincount(side, minlength=corpus.words) / len(side) for side in sides])
    scale = (1 - settings.floor) / totals
    spread = settings.floor + settings.smoothing * scale
    return LinkModel(counts, scale, spread, unigram, jumps, settings.null)


def over_blocks(work: Callable[[int, int], T], corpus: Corpus, jobs: int) -> Iterator[T]:
    """``work(start, stop)`` for each block, in order. Threads share the large tables."""
    size = len(corpus.cells_at) - 1
    with ThreadPoolExecutor(jobs) as pool:
        waiting: deque[Future[T]] = deque()
        for start in range(0, size, BLOCK):
            waiting.append(pool.submit(work, start, min(start + BLOCK, size)))
            if len(waiting) >= 2 * jobs - 1:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


@kernel
def emissions(corpus: Corpus, model: LinkModel, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Pair n's forward and reverse emission matrices. Null emits words by their frequency."""
    source = corpus.source[corpus.source_at[n] : corpus.source_at[n + 1]]
    target = corpus.target[corpus.target_at[n] : corpus.target_at[n + 1]]
    cells = corpus.cells[corpus.cells_at[n] : corpus.cells_at[n + 1]]
    ahead, back = np.empty((len(target), len(source) + 1)), np.empty((len(source), len(target) + 1))
    lexicon, scale, spread = model.lexicon, model.scale, model.spread
    for j in range(len(target)):
        ahead[j, 0] = model.unigram[0, target[j]]
    for i in range(len(source)):
        back[i, 0] = model.unigram[1, source[i]]
        for j in range(len(target)):
            count = lexicon[cells[i * len(target) + j]]
            ahead[j, i + 1] = count * scale[0, source[i]] + ahead[j, 0] * spread[0, source[i]]
            back[i, j + 1] = count * scale[1, target[j]] + back[i, 0] * spread[1, target[j]]
    return ahead, back


@kernel
def _expect_block(
    corpus: Corpus, model: LinkModel, use_hmm: bool, start: int, stop: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    cells = corpus.cells[corpus.cells_at[start] : corpus.cells_at[stop]]
    agreed, jumps = np.empty(len(cells), np.float32), np.zeros((2, JUMPS))
    cell = 0
    for n in range(start, stop):
        ahead, back = emissions(corpus, model, n)
        if use_hmm:
            move_ahead = transitions(model.jumps[0], len(back), model.null)
            move_back = transitions(model.jumps[1], len(ahead), model.null)
            ahead = forward_backward(ahead, move_ahead, jumps[0])
            back = forward_backward(back, move_back, jumps[1])
        else:
            ahead, back = model1(ahead, model.null), model1(back, model.null)
        for i in range(len(back)):
            for j in range(len(ahead)):
                agreed[cell] = ahead[j, i + 1] * back[i, j + 1]
                cell += 1
    return cells, agreed, jumps


@kernel
def _add_at(counts: np.ndarray, cells: np.ndarray, amounts: np.ndarray) -> None:
    for k in range(len(cells)):
        if amounts[k] > 1e-7:  # most are far smaller, and each would cost a cache miss
            counts[cells[k]] += amounts[k]


@kernel
def _apply_priors(
    corpus: Corpus, counts: np.ndarray, totals: np.ndarray, identity: float, discount: float
) -> None:
    """Every word gets the identity prior in its total, whether or not it ever met itself."""
    totals += identity
    for k in range(len(counts)):
        source, target = corpus.entry_source[k], corpus.entry_target[k]
        totals[0, source] += counts[k]
        totals[1, target] += counts[k]
        counts[k] = counts[k] + identity if source == target else max(counts[k] - discount, 0.0)
