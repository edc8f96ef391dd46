"""All the scores of one system on one test set."""

from collections.abc import Sequence

from fstsimp.metrics.bleu import bleu_signature, corpus_bleu
from fstsimp.metrics.corpus import References, corpus_statistics, present
from fstsimp.metrics.ngrams import tokenize
from fstsimp.metrics.readability import fkgl
from fstsimp.metrics.sari import Sari


def evaluate(
    sources: Sequence[str], outputs: Sequence[str], references: Sequence[References]
) -> dict[str, float]:
    """Score a system's simplifications. SARI and BLEU leave out a sentence with no reference.

    Args:
        sources: The sentences that were simplified.
        outputs: The system's version of each.
        references: One list for each reference file, with an entry for each sentence. A blank or
            None is no reference, and draws a warning.

    Returns:
        ``sari``, ``sari_add``, ``sari_keep``, ``sari_delete`` and ``bleu``, from 0 to 100; the
        grade ``fkgl``; ``length_ratio``, output over source tokens; and ``copied``, the share of
        outputs, from 0 to 1, that have the same lower-case tokens as their source.

    Raises:
        InputError: If the lists differ in length, are empty, or hold no reference.
    """
    sari = Sari()
    totals = corpus_statistics(sari, sources, [outputs], references).sum(0)[0]
    add, keep, delete = sari.parts(totals)
    before, after = list(map(tokenize, sources)), list(map(tokenize, outputs))
    return {
        "sari": float(sari.score(totals)),
        "sari_add": float(add),
        "sari_keep": float(keep),
        "sari_delete": float(delete),
        "bleu": corpus_bleu(outputs, references),
        "fkgl": fkgl(outputs),
        "length_ratio": sum(map(len, after)) / max(1, sum(map(len, before))),
        "copied": sum(old == new for old, new in zip(before, after, strict=True)) / len(before),
    }


def signatures(references: Sequence[References], version: str) -> dict[str, str]:
    """The settings behind each score, to quote beside it."""
    counts = {len(present(row)) for row in zip(*references, strict=True)} - {0}
    reference_count = counts.pop() if len(counts) == 1 else "var"  # as sacrebleu spells it
    return {
        "sari": f"nrefs:{reference_count}|case:lc|tok:13a|level:corpus|del:f1|fstsimp:{version}",
        "bleu": bleu_signature(reference_count),
        "fkgl": f"lang:en|punct:no|syllables:spelling|fstsimp:{version}",
    }
