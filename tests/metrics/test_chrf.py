import pytest
from hypothesis import given
from hypothesis import strategies as st
from sacrebleu.metrics import CHRF

from fstsimp.metrics import Chrf, paired_bootstrap

text = st.text("abAß ", max_size=12)


@given(
    st.lists(st.tuples(text, *[text.filter(str.strip)] * 2), min_size=1, max_size=4), st.booleans()
)
def test_equals_sacrebleu(rows, lowercase):
    metric = Chrf(lowercase=lowercase)
    totals = sum(metric.statistics("", [output], wanted)[0] for output, *wanted in rows)
    outputs, *references = zip(*rows, strict=True)
    expected = CHRF(lowercase=lowercase).corpus_score(outputs, references).score
    assert metric.score(totals) == pytest.approx(expected)


def test_the_bootstrap_takes_it():
    wanted = [f"the house at number {n} is red" for n in range(20)]
    worse = [line.replace("house", "shed") for line in wanted]
    result = paired_bootstrap(Chrf(), wanted, wanted, worse, [wanted], samples=200)
    assert result["baseline"] == pytest.approx(CHRF().corpus_score(worse, [wanted]).score)
    assert result["baseline"] + result["difference"] == pytest.approx(100)
    assert result["p_value"] < 0.01
