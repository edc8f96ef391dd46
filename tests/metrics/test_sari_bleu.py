from collections import Counter

import numpy as np
import pytest
import sacrebleu
from hypothesis import given
from hypothesis import strategies as st
from sacrebleu.tokenizers.tokenizer_13a import Tokenizer13a

from fstsimp.metrics import Bleu, Sari, oracle_bleu
from fstsimp.metrics.ngrams import tokenize

sentences = st.lists(st.sampled_from(["a", "A", "b", "c,"]), max_size=8).map(" ".join)
corpora = st.lists(
    st.tuples(sentences, sentences, *[sentences.filter(bool)] * 3), min_size=1, max_size=4
)


def grams(sentence, n, times=1):
    words = tokenize(sentence)
    return Counter([tuple(words[i : i + n]) for i in range(len(words) - n + 1)] * times)


def sari_by_definition(rows):
    counts = np.zeros((3, 4, 3))
    for source, output, *references in rows:
        for n in range(1, 5):
            old, new = grams(source, n, len(references)), grams(output, n, len(references))
            gold = sum((grams(reference, n) for reference in references), Counter())
            added = Counter(new.keys() - old.keys()), Counter(gold.keys() - old.keys())
            operations = added, (old & new, old & gold), (old - new, old - gold)
            for index, (ours, theirs) in enumerate(operations):
                counts[index, n - 1] += (ours & theirs).total(), ours.total(), theirs.total()
    return [
        25 * sum(2 / (ours / both + theirs / both) for both, ours, theirs in orders if both)
        for orders in counts
    ]


@given(st.lists(st.sampled_from([*"aİΣ1.,-'& \xa0", "&quot;", "<skipped>"])).map("".join))
def test_tokens_are_13a(text):
    assert tokenize(text) == Tokenizer13a()(text.lower()).split()


@given(corpora)
def test_sari_follows_its_definition(rows):
    totals = sum(Sari().statistics(source, [output], refs)[0] for source, output, *refs in rows)
    assert Sari().parts(totals) == pytest.approx(sari_by_definition(rows))
    assert Sari().score(totals) == pytest.approx(np.mean(sari_by_definition(rows)))


@given(corpora)
def test_bleu_equals_sacrebleu(rows):
    totals = sum(Bleu().statistics(source, [output], refs)[0] for source, output, *refs in rows)
    _, outputs, *references = zip(*rows, strict=True)
    expected = sacrebleu.corpus_bleu(outputs, references, lowercase=True).score
    assert Bleu().score(totals) == pytest.approx(expected)


@given(st.sampled_from([Sari(), Bleu()]), sentences, st.lists(sentences, max_size=5), sentences)
def test_a_batch_equals_its_members(metric, source, outputs, reference):
    batch = metric.statistics(source, outputs, [reference])
    alone = [metric.statistics(source, [output], [reference])[0] for output in outputs]
    assert batch.tolist() == [row.tolist() for row in alone]
    assert metric.score(batch).tolist() == pytest.approx([metric.score(row) for row in alone])


def test_the_oracle_picks_by_sentence_bleu():
    references = [["the cat sat on the mat", "go home"]]
    nbests = [["a cat sat", "the cat sat on the mat", "the cat sat on it"], ["stay", "go home"]]
    assert oracle_bleu(nbests, references) == pytest.approx(100)
