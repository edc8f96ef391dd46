import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.dependency import RuleSet
from fstsimp.dependency.items import Names
from fstsimp.dependency.language import scan_rules
from fstsimp.errors import InputError
from fstsimp.simplify.model import authored_rules

PAPER_STYLE = """
RULE: PASSIVE2ACTIVE
1. DELETE
(a) nsubj:pass(?X0, ?X1)   # the patient
(b) aux:pass(?X0, ?X2[was, "#"])
2. INSERT
(a) obj(?X0, ?X1)
3. NODE OPERATIONS
(a) AGR-TENSE: ?X0 <- ?X2
4. ORDERING
(a) Node ?X0: [?X0, ?X1]
"""


def parse_rules(text, path="f", names=None):
    return [read() for read in scan_rules(text, path, Names() if names is None else names)]


def test_the_papers_own_layout_is_read():
    (rule,) = parse_rules(PAPER_STYLE)
    assert [str(atom) for atom in rule.delete] == [
        "nsubj:pass(?X0, ?X1)",
        'aux:pass(?X0, ?X2[was, "#"])',
    ]
    assert (str(rule.operations[0]), str(rule.ordering[0])) == (
        "AGR-TENSE ?X0 <- ?X2",
        "?X0: ?X0 ?X1",
    )


def test_every_authored_rule_prints_as_it_reads():
    names = Names()
    for path, text in authored_rules():
        rules = parse_rules(text, path, names)
        assert parse_rules("\n".join(map(str, rules)), path, names) == rules


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("RULE a\n  DELETE nsubjj(?A, ?B)", 2, "is it nsubj"),
        ("RULE a\n  DELETE obj(?A ?B)", 2, "expected ',' or"),
        ("RULE a\n  DELETE obj(?A, ?B[@NONE])", 2, "unknown word list"),
        ("RULE a\n  DELETE obj(?A, ?B<NOUNS>)", 2, "unknown tag"),
        ("RULE a\n  DELETE obj(?A, ?B)\n\n  WHERE plural(?C)", 4, r"\?C is used before"),
        ("RULE a\n  DELETE obj(?A, ?B)\n  INSERT obj(?A, ?C)", 3, "needs one word"),
        ("RULE a\n  DELETE obj(?A, ?B)\n  NODE-OPERATIONS\n    SPLIT ?B", 4, "NEXT, BEFORE"),
        ("RULE a\n  DELETE obj(?A, ?B)\n  ORDERING ?A: ?B", 3, "must list"),
        ("RULE a\n  DELETE obj(?A, ?B)\n  INSRT obj(?A, ?B)", 3, "is it INSERT"),
        ("RULE a\n  REPLACE big", 2, "'->'"),
        ("RULE a\n  COST nan\n  REPLACE a -> b", 2, "COST takes"),
        ("RULE a\n  KIND word", 1, "matches nothing"),
        ("RULE a\n REPLACE a -> b\nRULE a\n REPLACE a -> b", 3, "already has"),
        ("\nhello", 2, "unknown keyword"),
        ("VERSION 2", 1, "upgrade"),
        ("DEFINE loop(?X): loop(?X)", 1, "unknown relation or condition"),
    ],
)
def test_errors_name_the_file_and_line(tmp_path, text, line, cause):
    (tmp_path / "my.rules").write_text(text)
    with pytest.raises(InputError, match=rf"my.rules:{line}: .*{cause}"):
        RuleSet.read([tmp_path / "my.rules"])


@settings(max_examples=400)
@given(
    st.integers(0, len(PAPER_STYLE)), st.integers(0, 6), st.text('?[]()<>"&:@^,\n X1', max_size=3)
)
def test_a_damaged_file_is_read_or_refused(at, cut, noise):
    try:
        rules = parse_rules(PAPER_STYLE[:at] + noise + PAPER_STYLE[at + cut :], "f")
    except InputError as error:
        assert error.line
    else:
        assert parse_rules("\n".join(map(str, rules))) == rules
