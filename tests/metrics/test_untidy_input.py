"""Blank references, and output that has lost its capitals or spaces."""

import json

import pytest

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.metrics import Bleu, Chrf, Sari, evaluate, fkgl, oracle_bleu, paired_bootstrap

SOURCES = [
    "The physician purchased a large boat in Leeds.",
    "Approximately four hundred people visit the museum annually.",
]
OUTPUTS = ["The doctor bought a big boat.", "About four hundred people visit."]
WANTED = [
    "The doctor bought a big boat in Leeds last year.",
    "About four hundred people visit the museum each year.",
]
SCORES = [
    lambda references: evaluate(SOURCES, OUTPUTS, references),
    lambda references: oracle_bleu([[text] for text in OUTPUTS], references),
    *(
        lambda references, m=m: paired_bootstrap(m, SOURCES, OUTPUTS, SOURCES, references)
        for m in (Sari(), Bleu(), Chrf())
    ),
]


@pytest.mark.parametrize("score", SCORES)
@pytest.mark.parametrize("blank", ["", " \t", None])
def test_a_blank_is_no_reference(score, blank):
    with pytest.warns(FstsimpWarning, match="reference list 1, line 2: a blank"):
        assert score([[WANTED[0], blank], WANTED]) == pytest.approx(score([WANTED]))


def test_a_sentence_with_no_reference_is_left_out():
    with pytest.warns(FstsimpWarning):
        found = evaluate(SOURCES, OUTPUTS, [[None, WANTED[1]]])
    alone = evaluate(SOURCES[1:], OUTPUTS[1:], [WANTED[1:]])
    assert (found["sari"], found["bleu"]) == (alone["sari"], alone["bleu"])
    with pytest.raises(InputError, match="every reference is blank"):
        evaluate(SOURCES, OUTPUTS, [["", None]])


def test_the_command_names_the_file_once(command, tmp_path):
    for name, lines in {"s": SOURCES, "o": OUTPUTS, "r0": WANTED, "r1": [WANTED[0], ""]}.items():
        (tmp_path / name).write_text("\n".join(lines) + "\n")
    flags = "--source s --output o --reference r0 --reference r1 --compare s --json"
    status, out, errors = command("evaluate", *flags.split())
    assert errors == "fstsimp: warning: r1, line 2: a blank reference is not counted\n"
    report = json.loads(out)
    assert not status and round(report["sari"], 2) == 66.81
    assert all(report["signatures"][name].startswith("nrefs:var|") for name in ("sari", "bleu"))


@pytest.mark.parametrize(
    "sentences",
    [
        ["The committee postponed the decision.", "Residents complained.", "Officials apologised."],
        ["Was it necessary?", "I believe so!", "A committee reported in 1990.", "Nobody replied."],
        ['He announced, "We are finished."', "Everybody departed (eventually).", "It continued."],
        ["Mr. Okafor visited several U.S. universities, e.g. Columbia.", "Everybody applauded."],
        ['"Why?" the secretary demanded.', "Apples, bananas etc. are available at 3.50 apiece."],
        ["Information is available at https://example.org/Annual.Report every January."],
    ],
)
def test_fkgl_survives_lower_case_and_lost_spaces(sentences):
    expected = fkgl(sentences)
    assert expected > 0
    for text in " ".join(sentences), " ".join(sentences).lower(), "".join(sentences):
        assert fkgl(text) == expected


def test_fkgl_takes_an_address_or_an_abbreviation_for_no_sentence_end():
    assert fkgl("Information etc. is available at www.Example.org annually.") == fkgl(
        "Information etc is available at www Example org annually."
    )
