import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.errors import InputError
from fstsimp.translate.formats import read_rules, write_rules
from fstsimp.translate.grammar import Grammar, Rule

SWAP = ((1, "von", 2), (2, "'s", 1))
JOSHUA = "[X] ||| [X,1] von [X,2] ||| [X,2] 's [X,1] ||| 0.5 2 ||| 1-1\n"
CDEC = "[X] ||| [X] von [X] ||| [2] 's [1] ||| A=0.5 B=2 ||| 1-1\n"
MOSES = "[X][X] von [X][X] [X] ||| [X][X] 's [X][X] [X] ||| 1 0 ||| 0-2 1-1 2-0 ||| 3 3\n"


@pytest.mark.parametrize(
    "text, names, features",
    [
        (JOSHUA, ("tm_pt_0", "tm_pt_1"), (0.5, 2)),
        ("[X] ||| [X,2] von [X,1] ||| [X,1] 's [X,2] ||| 1 ||| 0-2 1-1", ("tm_pt_0",), (1,)),
        ("# a comment\n\n" + CDEC, ("A", "B"), (0.5, 2)),
        (MOSES, ("TranslationModel0_0", "TranslationModel0_1"), (0, 100)),
    ],
)
def test_each_dialect_gives_the_same_rule(write, text, names, features):
    grammar = read_rules(write("rules", text))
    assert grammar.names == names
    assert list(grammar) == [Rule(*SWAP, features, ((1, 1),))]


def test_a_phrase_table(write):
    (rule,) = read_rules(write("rules", "# [1] ||| no. [1] ||| 0.25 ||| 0-0 1-1 ||| 1 1 ||| |||"))
    assert rule == Rule(("#", "[1]"), ("no.", "[1]"), (math.log(4),), ((0, 0), (1, 1)))


def test_an_absent_named_feature_is_zero(write):
    grammar = read_rules(write("rules", "[X] ||| a ||| b ||| A=1\n[X] ||| a ||| ||| B=2\n"))
    assert list(grammar) == [Rule(("a",), ("b",), (1, 0)), Rule(("a",), (), (0, 2))]


@pytest.mark.parametrize(
    "first, second, cause",
    [
        (JOSHUA, "[NP] ||| a ||| b ||| 1 1", "'NP' is not X"),
        (JOSHUA, "[X] ||| a [NP,1] ||| [NP,1] ||| 1 1", "'NP' is not X"),
        (JOSHUA, "[X] ||| [X] [X] [X] ||| [1] [2] [3] ||| 1 1", "at most two"),
        (JOSHUA, "[X] ||| [X,1] ||| a [X,1] ||| 1 1", "lone variable"),
        (JOSHUA, "[X] ||| a [X,1] ||| [X,2] ||| 1 1", "once on each side"),
        (JOSHUA, "[X] ||| a ||| b ||| 1", "first rule has 2"),
        (JOSHUA, "[X] ||| a ||| b ||| 1 nan", "'nan'"),
        (JOSHUA, "[X] ||| a ||| b ||| 1 1 ||| 1-1", "counting from 0"),
        (JOSHUA, "[X] ||| a", "expected a rule"),
        (CDEC, "[X] ||| a ||| b ||| A=1 A=2", "twice"),
        (CDEC, "[X] ||| a ||| b ||| " + " ".join(f"F{n}=1" for n in range(999)), "1,000"),
        (MOSES, "a [X] ||| b [X] ||| -1 1", "not logarithms"),
        (MOSES, "<s> [X] ||| <s> [S] ||| 1 1", "glue rules"),
        (MOSES, "[X][X] a [X][X] [X] ||| [X][X] [X][X] [X] ||| 1 1", "pair each variable"),
    ],
)
def test_errors_name_the_line(write, first, second, cause):
    path = write("rules", first + second)
    with pytest.raises(InputError, match=cause) as error:
        read_rules(path)
    assert (error.value.path, error.value.line) == (str(path), 2)


@pytest.mark.parametrize("name", ["out", "out.gz"])
def test_written_rules_read_back(tmp_path, name):
    rules = [Rule(*SWAP, (0.0, -2.5), ((1, 1),)), Rule(("[sic]", 1), ("[1]", "ü", 1), (1.0, 0.0))]
    write_rules(Grammar.from_rules(rules, ["p(e|f)", "a=b"]), tmp_path / name)
    grammar = read_rules(tmp_path / name)
    assert (list(grammar), grammar.names) == (rules, ("p(e|f)", "a=b"))


@pytest.mark.parametrize("word", ["|||", "[X,1]", "[X]", "a b"])
def test_a_word_that_would_be_misread_is_not_written(tmp_path, word):
    with pytest.raises(InputError, match="no way to write"):
        write_rules(Grammar.from_rules([Rule((word,), (), ())], []), tmp_path / "out")
    assert not list(tmp_path.iterdir())


@given(st.data())
def test_a_damaged_table_is_read_or_refused(write, damaged, data):
    text = data.draw(st.sampled_from([JOSHUA, CDEC, MOSES]).flatmap(lambda t: damaged(t * 2)))
    path = write("rules", text)
    try:
        assert len(list(read_rules(path))) >= 1
    except InputError as error:
        assert error.path == str(path)


def test_moses_own_table(data):
    rules = list(read_rules(data / "formats/moses/rule-table.txt"))
    assert len(rules) == 9
    assert rules[-1].target == (2, "n'", "ai", "pas", 1)
