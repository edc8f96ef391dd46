"""Lower-case BLEU. Reports use sacrebleu; `Bleu` gives the same figures for whole n-best lists."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
from sacrebleu.metrics import BLEU

from fstsimp.errors import InputError
from fstsimp.metrics.corpus import References, check_corpus, present
from fstsimp.metrics.ngrams import ORDER, count_ngrams, tokenize
from fstsimp.text.accents import composed


class Bleu:
    """BLEU with 13a tokens and exponential smoothing, as arrays."""

    def statistics(self, source: str, outputs: Sequence[str], references: References) -> np.ndarray:
        """Count what the score needs of one sentence. Rows of different sentences add up.

        Args:
            source: Unused, but every metric takes it.
            outputs: The candidates for that sentence.
            references: Its references. A blank or None is no reference; with no other, the rows are
                zero.

        Returns:
            A row for each output: the output's length, the closest reference length, the matches of
            each order and the n-grams of each order.

        Raises:
            InputError: If `references` is empty, or is a string.
        """
        if not (references := present(references)):
            return np.zeros((len(outputs), 2 + 2 * ORDER))
        sentences = [tokenize(text) for text in (*references, *outputs)]
        wanted, lengths = np.split(np.array([len(words) for words in sentences]), [len(references)])
        wanted = np.sort(wanted)  # of two equally close lengths, the shorter counts
        rows = np.zeros((len(outputs), 2 + 2 * ORDER))
        rows[:, 0] = lengths
        rows[:, 1] = wanted[np.abs(lengths[:, None] - wanted).argmin(1)]
        for n, table in enumerate(count_ngrams(sentences)):
            reference = table.part(0, len(references))
            output = table.part(len(references), len(sentences))
            most = np.zeros(table.shape[1], np.int64)
            np.maximum.at(most, reference.grams, reference.counts)
            rows[:, 2 + n] = output.by_sentence(np.minimum(output.counts, most[output.grams]))
            rows[:, 2 + ORDER + n] = np.maximum(lengths - n, 0)
        return rows

    def score(self, totals: np.ndarray) -> np.ndarray:
        """The score of a corpus.

        Args:
            totals: Rows of ``statistics``, summed over sentences. Leading axes are kept.

        Returns:
            BLEU, from 0 to 100.
        """
        return _bleu(np.asarray(totals), skip_absent_orders=False)


def corpus_bleu(outputs: Sequence[str], references: Sequence[References]) -> float:
    """sacrebleu's own score."""
    metric = BLEU(lowercase=True, force=True)  # force: tokenised text draws no warning
    wanted = [list(map(composed, present(row))) for row in zip(*references, strict=True)]
    ours = [composed(output) for output, row in zip(outputs, wanted, strict=True) if row]
    theirs: list[Any] = list(zip_longest(*filter(None, wanted)))  # sacrebleu skips a None
    return metric.corpus_score(ours, theirs).score


def bleu_signature(reference_count: int | str) -> str:
    signature = str(BLEU(lowercase=True, references=[[""]]).get_signature())
    return signature.replace("nrefs:1", f"nrefs:{reference_count}")


def oracle_bleu(nbests: Sequence[Sequence[str]], references: Sequence[References]) -> float:
    """Corpus BLEU after picking from each list the candidate with the best sentence BLEU.

    Args:
        nbests: The candidates for each sentence. The earlier one wins a tie.
        references: One list for each reference file, with an entry for each sentence. A blank or
            None is no reference, and draws a warning.

    Returns:
        BLEU, from 0 to 100.

    Raises:
        InputError: If the lists differ in length, are empty, or hold no reference, or if a sentence
            has no candidate.
    """
    check_corpus(nbests, references)
    metric, picks = Bleu(), []
    for index, candidates in enumerate(nbests):
        if isinstance(candidates, str) or not candidates:
            raise InputError(f"sentence {index} needs a list of one or more candidates")
        rows = metric.statistics("", candidates, [lines[index] for lines in references])
        picks.append(candidates[int(_bleu(rows, skip_absent_orders=True).argmax())])
    return corpus_bleu(picks, references)


def _bleu(totals: np.ndarray, skip_absent_orders: bool) -> np.ndarray:
    length, wanted = totals[..., 0], totals[..., 1]
    matches, grams = totals[..., 2 : 2 + ORDER], totals[..., 2 + ORDER :]
    if not matches.all():  # the first order with no match gets 1/2, the next 1/4, ...
        matches = np.where(matches > 0, matches, 0.5 ** np.cumsum(matches == 0, -1))
    present = grams > 0
    orders = present.sum(-1)
    product = np.where(present, matches / np.maximum(grams, 1), 1).prod(-1)
    brevity = np.exp(np.minimum(0, 1 - wanted / np.maximum(length, 1)))
    defined = (totals[..., 2] > 0) & (skip_absent_orders | (orders == ORDER))
    return 100 * brevity * product ** (1 / np.maximum(orders, 1)) * defined
