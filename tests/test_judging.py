import pytest

from benchmarks.judging import number_pairs, read_labels, shares
from fstsimp.errors import InputError


def row(system, domain, source, output):
    return {"system": system, "domain": domain, "source": source, "output": output}


def labels_of(tmp_path, text, numbers):
    (tmp_path / "labels.tsv").write_text(text)
    return read_labels(tmp_path / "labels.tsv", numbers)


def test_shares_count_unchanged_sentences_and_trimming_harms_only_faithful_mode(tmp_path):
    judged = {
        "a": "ok\ttrimmed\teasier",
        "b": "broken\tkept\teasier\tno verb",
        "c": "ok\tlost\teasier",
        "d": "ok\tfalse\tno",
        "e": "ok\tkept\tslight",
        "f": "ok\tkept\teasier",
    }
    rows = [
        row(mode, "news" if source < "e" else "law", source, source + "!" * (source in judged))
        for mode in ("balanced", "faithful")
        for source in "abcdefgh"
    ]
    sheet = number_pairs(rows, seed=1)
    assert sheet.count("SOURCE") == 6
    assert "balanced" not in sheet and "news" not in sheet
    text = "".join(f"{r['number']}\t{judged[r['source']]}\n" for r in rows[:6])
    assert list(shares(rows, labels_of(tmp_path, text, set(range(1, 7))))) == [
        ("balanced", "news", 4, [1, 1 / 4, 3 / 4, 2 / 4]),
        ("balanced", "law", 4, [2 / 4, 1 / 4, 0, 0]),
        ("balanced", "all", 8, [6 / 8, 2 / 8, 3 / 8, 2 / 8]),
        ("faithful", "news", 4, [1, 0, 1, 2 / 4]),
        ("faithful", "law", 4, [2 / 4, 1 / 4, 0, 0]),
        ("faithful", "all", 8, [6 / 8, 1 / 8, 4 / 8, 2 / 8]),
    ]


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ("", "no labels for 2"),
        ("1\tok\tkept\tno", "line 2: pair 1 is labelled twice"),
        ("3\tok\tkept\tno", "line 2: pair 3 is not on the sheet"),
        ("2\tok\tsame\tno", "line 2: meaning is 'same'"),
        ("2 ok kept no", "line 2: expected number"),
    ],
)
def test_bad_labels_are_refused(tmp_path, second, cause):
    with pytest.raises(InputError, match=cause):
        labels_of(tmp_path, f"1\tok\tkept\tno\n{second}\n", {1, 2})
