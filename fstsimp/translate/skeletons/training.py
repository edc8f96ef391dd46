"""Learn the deletion model from sentences and their compressions."""

import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
from scipy import optimize, sparse, special
from threadpoolctl import threadpool_limits

from fstsimp.english.context import Context
from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.syntax import Sentence, iter_cached
from fstsimp.text.accents import composed
from fstsimp.translate.skeletons.constraints import find_cuts, find_roots
from fstsimp.translate.skeletons.embedding import embed
from fstsimp.translate.skeletons.features import cut_features, root_features
from fstsimp.translate.skeletons.limits import is_short
from fstsimp.translate.skeletons.model import DeletionModel

Example = tuple[list[str], bool]  # features, and whether the cut was made

_PIECE = re.compile(r"[^\W_]+")
_MIN_COUNT = 2
_PENALTY = 6.0


def train(pairs: Iterable[tuple[str, str]], parser: str, credit: str, jobs: int) -> DeletionModel:
    """Fit the model. Pairs that do more than delete words are skipped, with a warning."""
    given = [(composed(text), composed(short)) for text, short in pairs]
    usable = [(text, kept) for text, short in given if (kept := kept_offsets(text, short))]
    sentences = iter_cached([text for text, _ in usable], parser, jobs)
    examples = [
        example
        for sentence, (_, kept) in zip(sentences, usable, strict=True)
        for example in _examples(sentence, kept)
    ]
    if not any(cut for _, cut in examples):
        raise InputError(
            f"nothing to learn from {len(given)} pairs: each needs a sentence, and then the "
            "same sentence with a phrase deleted"
        )
    if len(usable) < len(given):
        message = (
            f"{len(given) - len(usable):,} of {len(given):,} pairs are skipped: they are blank or "
            "too long, or do more than delete words"
        )
        warnings.warn(message, FstsimpWarning, stacklevel=3)
    return DeletionModel(fit(examples), parser, len(usable), credit)


def kept_offsets(text: str, compression: str) -> set[int]:
    """The offsets of the letters that a compression keeps; none if it is not one."""
    if not is_short(text):
        return set()
    pieces = list(_PIECE.finditer(text))
    try:
        kept = embed([piece[0].lower() for piece in pieces], _PIECE.findall(compression.lower()))
    except InputError:
        return set()
    return {
        i for piece, flag in zip(pieces, kept, strict=True) if flag for i in range(*piece.span())
    }


def _examples(sentence: Sentence, offsets: set[int]) -> Iterator[Example]:
    """Each choice that the compression made: those under a dropped word never arose."""
    context = Context(sentence)
    kept = [not offsets.isdisjoint(range(token.start, token.end)) for token in sentence.tokens]
    for clause in find_roots(context)[1:]:
        if kept[clause]:
            yield root_features(context, clause), not kept[sentence.tokens[clause].head]
    for index in find_cuts(context):
        if kept[sentence.tokens[index].head]:
            yield cut_features(context, index), not kept[index]


def fit(examples: list[Example]) -> dict[str, float]:
    """L2-penalised logistic regression. Rounding keeps the file small and its bytes steady."""
    counts = Counter(name for features, _ in examples for name in features)
    names = sorted(name for name, count in counts.items() if count >= _MIN_COUNT)
    if not names:
        return {}
    column = {name: number for number, name in enumerate(names)}
    rows = [[column[name] for name in features if name in column] for features, _ in examples]
    starts = np.cumsum([0, *map(len, rows)])
    columns = np.array([number for row in rows for number in row])
    matrix = sparse.csr_array((np.ones(len(columns)), columns, starts), (len(rows), len(names)))
    stays = np.array([not cut for _, cut in examples], float)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        costs = matrix @ weights
        value = (np.logaddexp(0, costs) - stays * costs).sum() + _PENALTY / 2 * weights @ weights
        return value, matrix.T @ (special.expit(costs) - stays) + _PENALTY * weights

    with threadpool_limits(1):
        best = optimize.minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B").x
    rounded = ((name, round(float(weight), 2)) for name, weight in zip(names, best, strict=True))
    return {name: weight for name, weight in rounded if weight}
