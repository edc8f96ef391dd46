import pytest

from fstsimp.errors import InputError
from fstsimp.syntax import load_parser, read_conllu, to_conllu, write_conllu


def read(tmp_path, *rows):
    """Each row is "id form head [misc]", or a comment."""
    lines = []
    for row in rows:
        if row[0] != "#":
            name, form, head, misc = [*row.split(), "_"][:4]
            row = "\t".join([name, form, "_", "X", "_", "_", head, "dep", "_", misc])
        lines.append(row)
    (tmp_path / "bank").write_text("\n".join(lines))
    return read_conllu(tmp_path / "bank")


def test_multiword_tokens_and_empty_nodes(tmp_path):
    [sentence] = read(
        tmp_path,
        "1-2 don't _", "1 do 0", "2 n't 1", "2.1 go _", "3-4 du _ SpaceAfter=No", "3 de 1",
        "4 le 1", "5 ! 1",
    )  # fmt: skip
    assert sentence.text == "don't du!"
    assert [(t.form, t.start, t.end) for t in sentence.tokens] == [
        ("do", 0, 2), ("n't", 2, 5), ("de", 6, 8), ("le", 6, 8), ("!", 8, 9),
    ]  # fmt: skip
    write_conllu(tmp_path / "copy", [sentence])
    assert read_conllu(tmp_path / "copy") == [sentence]


@pytest.mark.parametrize(("comment", "text"), [("a  b", "a  b"), ("other words", "a b")])
def test_the_text_comment_is_used_if_the_words_spell_it(tmp_path, comment, text):
    assert read(tmp_path, f"# text = {comment}", "1 a 0", "2 b 1")[0].text == text


def test_multiword_tokens_and_misc_are_written_back(tmp_path):
    rows = [
        "1 I I PRON PRP _ 2 nsubj _ Gloss=me",
        "2-3 don't _ _ _ _ _ _ _ Note=short|SpaceAfter=No",
        "2 do do AUX VBP _ 0 root _ _",
        "3 n't not PART RB _ 2 advmod _ Polarity=Neg",
        "4 . . PUNCT . _ 2 punct _ SpaceAfter=No",
    ]
    text = "# text = I don't.\n" + "\n".join(rows).replace(" ", "\t") + "\n\n"
    (tmp_path / "bank").write_text(text)
    assert to_conllu(*read_conllu(tmp_path / "bank")) == text


def test_only_space_after_itself_joins_words(tmp_path):
    assert read(tmp_path, "1 a 2 CorrectSpaceAfter=No", "2 way 0")[0].text == "a way"


def test_parses_round_trip(tmp_path):
    sentences = load_parser().parse(["She didn’t run `ls -l` (twice).", "# 1 is well-known."])
    write_conllu(tmp_path / "out", sentences)
    assert read_conllu(tmp_path / "out") == sentences


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["1 a 0", "3 b 1"], "expected word 2"),
        (["1 a 0", "2 b _"], "head must be"),
        (["1 a 0", "2 b 9"], "no word 9"),
        (["1 a 0", "2 b 0"], "one root"),
        (["1 a 0", "2 b 3", "3 c 2"], "cycle"),
        (["1-2 ab _", "1 a 0"], "missing"),
    ],
)
def test_errors_name_the_line(tmp_path, rows, cause):
    with pytest.raises(InputError, match=f"bank:2: .*{cause}"):
        read(tmp_path, *rows)


def test_other_formats_are_refused(tmp_path):
    (tmp_path / "bank").write_text("Just some prose.\n")
    with pytest.raises(InputError, match="bank:1: expected 10"):
        read_conllu(tmp_path / "bank")
