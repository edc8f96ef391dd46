"""The one entry to every method. Importing it loads no numerical library."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from fstsimp.align.alignment import Alignment, check_confidence
from fstsimp.align.documents import DocumentPair, Similarity
from fstsimp.errors import InputError
from fstsimp.parallel import fan_out
from fstsimp.progress import track

METHODS = (
    "auto",
    "hmm",
    "vicinity",
    "tfidf",
    "vicinity-best",
    "hmm-lexical",
    "tfidf-jumps",
    "tfidf-corpus",
)


def align(
    pairs: Iterable[DocumentPair] | DocumentPair,
    *,
    method: str = "auto",
    min_confidence: float = 0.0,
    jobs: int = 1,
    alpha: float | None = None,
    beta: float | None = None,
    paragraph_alpha: float | None = None,
    distortion: float | None = None,
    stop_words: Iterable[str] | None = None,
    similarity: Similarity | None = None,
) -> list[Alignment]:
    """Find which sentences of each simple document come from which of its original.

    Args:
        pairs: One document pair, or several. A pair with an empty side gets no links.
        method: One of `METHODS`.
        min_confidence: Links with a lower confidence are dropped.
        jobs: The number of processes. The result does not depend on it.
        alpha: For the vicinity methods, the least similarity of two sentences.
        beta: For the vicinity methods, how far a 1-N or N-1 run's similarity may fall as it grows.
        paragraph_alpha: For the vicinity methods, the least similarity of two paragraphs.
        distortion: For the hmm methods, the share of a word's probability that goes to the
            sentences that lack it.
        stop_words: For the hmm and vicinity methods, a list in place of the language's own.
        similarity: For auto and the vicinity methods, a function in place of their own measure.
            Given lists of original and simple sentences, it returns a matrix of numbers up to 1,
            with a row for each original.

    Returns:
        An alignment for each pair, in order.

    Raises:
        InputError: The method is unknown, or a setting is out of range or not one of its own.
    """
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}: use one of {', '.join(METHODS)}")
    check_confidence(min_confidence)
    pairs = [pairs] if isinstance(pairs, DocumentPair) else list(pairs)
    if not all(isinstance(pair, DocumentPair) for pair in pairs):
        raise InputError("align takes a DocumentPair, or a list of them")
    given = {
        "alpha": alpha,
        "beta": beta,
        "paragraph_alpha": paragraph_alpha,
        "distortion": distortion,
        "similarity": similarity,
        "stop_words": None if stop_words is None else _stop_words(stop_words),
    }
    settings = {name: value for name, value in given.items() if value is not None}
    _check_settings(method, settings)
    full = [pair for pair in pairs if _has_both_sides(pair)]
    align_pair = _aligner(method, full, jobs, settings)
    if method == "tfidf-corpus" or similarity is not None:
        # Results refer to the corpus's IDF or the user's model, which must not come back with each.
        bare = fan_out(partial(_without_machine, align_pair), full, jobs)
        aligned: Iterable[Alignment] = (
            replace(a, _machine=partial(_machine, align_pair, a.pair)) for a in bare
        )
    else:
        aligned = fan_out(align_pair, full, jobs)
    found = iter(list(track(aligned, "Aligning", len(full), unit="document pairs")))
    return [
        next(found).filtered(min_confidence)
        if _has_both_sides(pair)
        else Alignment(pair, method, ())
        for pair in pairs
    ]


def _without_machine(align_pair: Callable[..., Alignment], pair: DocumentPair) -> Alignment:
    return replace(align_pair(pair), _machine=None)


def _machine(align_pair: Callable[..., Alignment], pair: DocumentPair) -> Any:
    return align_pair(pair)._searched()


def _has_both_sides(pair: DocumentPair) -> bool:
    return bool(pair.original.sentences and pair.simple.sentences)


def _stop_words(given: Iterable[str]) -> frozenset[str]:
    from fstsimp.align.terms import words

    return frozenset(words(given if isinstance(given, str) else " ".join(given)))


def _check_settings(method: str, settings: dict) -> None:
    known = {
        "auto": ("similarity",),
        "vicinity": ("alpha", "beta", "paragraph_alpha", "stop_words", "similarity"),
        "hmm": ("distortion", "stop_words"),
    }.get(method.partition("-")[0], ())
    for name, value in settings.items():
        if name not in known:
            raise InputError(f"method {method} has no setting {name}")
        if name == "similarity" and not callable(value):
            raise InputError("the similarity must be a function of two lists of sentences")
        if name == "distortion" and not 0 < value < 0.5:
            raise InputError(f"distortion must be above 0 and below 0.5, not {value}")
        if name.endswith("alpha") and not 0 < value <= 1:
            raise InputError(f"{name} must be above 0 and at most 1, not {value}")
        if name == "beta" and not 0 <= value <= 1:
            raise InputError(f"beta must be from 0 to 1, not {value}")


def _aligner(
    method: str, pairs: list[DocumentPair], jobs: int, settings: dict
) -> Callable[[DocumentPair], Alignment]:
    if method == "auto":
        from fstsimp.align import auto

        return partial(auto.align_pair, **settings)
    if method.startswith("vicinity"):
        from fstsimp.align import vicinity

        chosen = vicinity.Settings(greedy=method == "vicinity", **settings)
        return partial(vicinity.align_pair, settings=chosen)
    from fstsimp.align import hmm

    return partial(hmm.align_pair, model=hmm.train(pairs, method, jobs, **settings))
