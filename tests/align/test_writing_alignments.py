import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.align import (
    Alignment,
    Document,
    DocumentPair,
    Link,
    read_documents,
    read_gold,
    write_alignments,
)
from fstsimp.errors import InputError
from fstsimp.text import read_pairs

PAIR = DocumentPair(
    "é",
    Document([['"A\tone', "B\r\ntwo\u2028\x00"], ["C", " "]]),
    Document([["a", "b", "c", "d"]]),
    "de",
)
LINKS = Link(0, 0, 0.9), Link(1, 0, 0.5), Link(2, 1, 1.0), Link(2, 2, 1.0), Link(3, 3, 1.0)
ALIGNMENT = Alignment(PAIR, "auto", LINKS)


@pytest.mark.parametrize("name", ["pairs.tsv", "pairs.tsv.gz", "pairs"])
def test_tsv_joins_groups_and_is_read_back(tmp_path, name):
    write_alignments(tmp_path / name, [ALIGNMENT])
    assert read_pairs(tmp_path / name) == [('"A one B two', "a"), ("C", "b c")]


@given(*[st.sampled_from(["Original text", "Simple", "before", "Rain", "source_text"])] * 2)
def test_the_first_row_is_never_lost_as_a_header(tmp_path, left, right):
    pair = DocumentPair("a", Document([[left, "X"]]), Document([[right, "x"]]))
    links = Link(0, 0, 1.0), Link(1, 1, 1.0)
    write_alignments(tmp_path / "p.tsv", [Alignment(pair, "auto", links)])
    assert read_pairs(tmp_path / "p.tsv") == [(left, right), ("X", "x")]


def test_json_lines_are_input_and_gold_again(tmp_path):
    path = tmp_path / "links.jsonl"
    write_alignments(path, [ALIGNMENT])
    assert read_documents(path) == [PAIR]
    assert read_gold(path)["é"].links == {(link.original, link.simple) for link in LINKS}
    (record,) = map(json.loads, path.read_text().splitlines())
    assert (record["version"], record["confidences"]) == (1, [0.9, 0.5, 1, 1, 1])
    assert record["groups"][0] == {
        "complex": [0, 1],
        "simple": [0],
        "complex_text": '"A one B two',
        "simple_text": "a",
        "confidence": 0.5,
    }


@pytest.mark.parametrize(("name", "format"), [("p.csv", None), ("p.tsv", "xml")])
def test_wrong_formats_write_nothing(tmp_path, name, format):
    with pytest.raises(InputError):
        write_alignments(tmp_path / name, [ALIGNMENT], format)
    assert not list(tmp_path.iterdir())
