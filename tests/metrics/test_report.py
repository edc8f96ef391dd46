import pytest

from fstsimp.errors import InputError
from fstsimp.metrics import Bleu, Sari, evaluate, fkgl, paired_bootstrap
from fstsimp.metrics.nbest import read_nbest
from fstsimp.metrics.readability import count_syllables
from fstsimp.text import read_parallel

PUBLISHED = {
    "asset.test.src": (20.73, 92.81, 1.00),
    "asset.test.peers/PBMT-R.txt": (34.64, 79.39, 0.99),
    "asset.test.peers/Hybrid.txt": (34.65, 57.32, 0.59),
    "asset.test.peers/DisSim.txt": (35.60, 59.40, 1.05),
    "asset.test.peers/Dress-Ls.txt": (36.59, 86.39, 0.73),
    "asset.test.peers/SBMT-SARI.txt": (37.11, 70.45, 1.04),
    "asset.test.peers/ACCESS.txt": (40.13, 75.99, 0.98),
    "asset.test.peers/MUSS.txt": (44.90, 68.29, 0.95),
    "asset.test.peers/GPT-3.5.txt": (47.82, 64.18, 0.90),
}


@pytest.mark.parametrize("system", PUBLISHED)
def test_scores_equal_those_of_easse(data, system):
    names = ["asset.test.src", system, *(f"asset.test.ref{n}" for n in range(10))]
    sources, outputs, *references = read_parallel([data / "simplify" / name for name in names])
    scores = evaluate(sources, outputs, references)
    found = scores["sari"], scores["bleu"], scores["length_ratio"]
    assert found == pytest.approx(PUBLISHED[system], abs=0.01)


def test_length_and_copies_are_counted_in_tokens():
    scores = evaluate(["Go home.", "a b c d e"], ["go home .", "a"], [["Go.", "a b"]])
    assert (scores["length_ratio"], scores["copied"]) == (0.5, 0.5)


@pytest.mark.parametrize("references", [[], ["x", "y"], [["x"], ["y"]]])
def test_references_of_the_wrong_shape(references):
    with pytest.raises(InputError, match="reference"):
        evaluate(["a", "b"], ["a", "b"], references)


def test_fkgl():
    expected = pytest.approx(0.39 * 3 + 11.8 * 11 / 6 - 15.59)
    assert fkgl(["The animal's hungry. It (never) waited."]) == expected
    assert fkgl(["The animal 's hungry .", "It -LRB- never -RRB- waited ."]) == expected
    assert fkgl(["", "..."]) == 0


def test_syllables():
    words = ["the", "makes", "walked", "table", "wanted", "boxes", "café", "radio", "university"]
    assert list(map(count_syllables, words)) == [1, 1, 1, 2, 2, 2, 2, 3, 5]


@pytest.mark.parametrize("metric", [Sari(), Bleu()])
def test_bootstrap_tells_a_real_gain_from_chance(metric):
    sources = [f"the very old house number {n} fell down" for n in range(30)]
    good = [f"the old house number {n} fell" for n in range(30)]

    def compare(outputs):
        return paired_bootstrap(metric, sources, outputs, sources, [good], samples=199)

    real, slight = compare(good[:20] + sources[20:]), compare(good[:1] + sources[1:])
    assert real["p_value"] == 1 / 200 and 0 < real["low"] < real["difference"] < real["high"]
    assert slight["p_value"] > 0.05 and slight == compare(good[:1] + sources[1:])
    assert compare(sources)["p_value"] == 1


def test_nbest_files(tmp_path):
    path = tmp_path / "nbest"
    path.write_text(
        "0 ||| a ||| b ||| lm= 1 ||| 2\n0 ||| ||| lm= 1 ||| 3\n\n1 ||| c ||| ||| 2 ||| 0-0\n"
    )
    assert read_nbest(path, 2) == [["a ||| b", ""], ["c"]]
    with pytest.raises(InputError, match="nbest:4: index 1"):
        read_nbest(path, 1)
    with pytest.raises(InputError, match="no candidate for sentence 2"):
        read_nbest(path, 3)
