import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.stsg import Grammar, Rule, read_tiburon, read_tiburon_tree, transduce, write_tiburon
from fstsimp.stsg.tiburon import write_tiburon_trees
from fstsimp.syntax import Tree

RULES = [
    Rule(("NP(", "?JJ", "?NN", ")"), ("NP(", "?NN:1", ")"), "NP", 0.5, 1, 3, 9),
    Rule(("NP(", "?NP", '``(")', "-LRB-(()", "?.", ")"), ("?NP:0",), "NP", 0.25),
    Rule(("NN^NP(50%)",), ("NN(half\\#)",), "NN", 1.0, 2),
]


def test_a_grammar_survives_export(tmp_path):
    write_tiburon(Grammar.from_rules(RULES), tmp_path / "g.trans")
    assert set(read_tiburon(tmp_path / "g.trans").rules()) == set(RULES)
    assert "NP.NP(x0:JJ x1:NN) -> NP(NN.x1) # 0.60653066" in (tmp_path / "g.trans").read_text()


def test_export_adds_copy_rules_for_given_trees(tmp_path):
    write_tiburon(Grammar.from_rules(RULES), tmp_path / "g", [Tree.parse("(NP (NN owl))")])
    lines = [line.split(" #")[0] for line in (tmp_path / "g").read_text().splitlines()]
    assert {"ROOT.ROOT(x0:NP) -> ROOT(NP.x0)", "NN.NN(owl) -> NN(owl)"} <= set(lines)


def test_states_wildcards_and_bare_words(tmp_path):
    (tmp_path / "g").write_text(
        "% swap\ns\ns.P(x0: x1:) -> P(t.x1 s.x0) # .5\ns.m -> one\nt.N(x0:) -> t.x0\nt.k -> two"
    )
    (tmp_path / "t").write_text("P(m\n N(k))")
    best = transduce(read_tiburon_tree(tmp_path / "t"), read_tiburon(tmp_path / "g")).nbest(9)
    assert [(h.text, round(math.exp(-h.cost), 3)) for h in best] == [("two one", 0.5)]


def test_tiburons_own_example(data):
    folder = data / "formats" / "tiburon"
    lattice = transduce(
        read_tiburon_tree(folder / "gkinput.tree"), read_tiburon(folder / "gk.trans")
    )
    found = {h.text: round(math.exp(-h.cost), 3) for h in lattice.nbest(9)}
    assert found == {"V V U X": 0.27, "V W U X": 0.27, "W V U X": 0.18, "W W U X": 0.03}
    assert len(list(read_tiburon(folder / "xr.trans").rules())) == 11


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("q.A(x0: -> B", "expected a name"),
        ("q.A -> B # none", "above 0"),
        ("q.A -> B # 0", "above 0"),
        ("q.A -> B(q.x3)", "variable q.x3"),
        ("q -> A(q q) # 0.1", "tree grammar"),
        ('q."A -> B', "not closed"),
        ("q.A -> B C", "end of the line"),
        ("q." + "A(" * 500, "deep"),
        ("% fstsimp grammar, format 99", "newer"),
    ],
)
def test_errors_name_the_line(tmp_path, rule, cause):
    (tmp_path / "bad.trans").write_text(f"q\n\n{rule}\n")
    with pytest.raises(InputError, match=rf"bad.trans:3: .*{cause}"):
        read_tiburon(tmp_path / "bad.trans")


def exported(tmp_path, rules, trees=()):
    write_tiburon(Grammar.from_rules(rules), tmp_path / "g", trees)
    return (tmp_path / "g").read_text().splitlines()[3:]


@pytest.mark.parametrize(
    ("tag", "word", "line"),
    [
        ("NN", "%", "NN.NN(&x25;) -> NN(&x25;)"),
        ("''", '"', "''.''(\"\"\") -> ''(\"\"\")"),
        (".", ".", '&x2e;."."(".") -> "."(".")'),
        ("PRP$", "a\\b", "PRP$.PRP$(a\\b) -> PRP$(a\\b)"),
        ("X", '5"->&x25;', "X.X(5&x22;-&x3e;&x26;x25;) -> X(5&x22;-&x3e;&x26;x25;)"),
    ],
)
def test_names_are_spelled_as_tiburon_can_read_them(tmp_path, tag, word, line):
    rule = Rule((f"{tag}({word})",), (f"{tag}({word})",), tag)
    assert exported(tmp_path, [rule]) == [f"{line} # 1 % 1 of 1"]


odd = st.lists(st.sampled_from([*'a%".:#@\\&', "->", "x25;"]), min_size=1, max_size=3).map("".join)


@given(odd, odd)
def test_any_name_survives_and_keeps_the_rule_whole(tmp_path_factory, tag, word):
    folder = tmp_path_factory.getbasetemp()
    rule = Rule((f"{tag}(", f"?{tag}", f"A({word})", ")"), (f"?{tag}:0",), tag)
    (line,) = exported(folder, [rule])
    assert list(read_tiburon(folder / "g").rules()) == [rule]
    assert line.count("%") == line.count("->") == 1
    assert line.endswith(f"-> {line.partition('.')[0]}.x0 # 1 % 1 of 1")


def test_copy_rules_and_written_trees_agree_in_case_and_spelling(tmp_path):
    tree = Tree.parse("(S (NN Cats) (NN %))")
    lines = exported(tmp_path, [Rule(("NN(cats)",), ("NN(cats)",), "NN")], [tree])
    assert {"NN.NN(Cats) -> NN(Cats) # 1 % 1 of 1"} < set(lines)
    write_tiburon_trees([tree], tmp_path / "t")
    assert (tmp_path / "t").read_text() == "ROOT(S(NN(Cats) NN(&x25;)))\n"
    assert str(read_tiburon_tree(tmp_path / "t")) == str(tree)


def test_a_tiny_probability_is_not_written_as_zero(tmp_path):
    exported(tmp_path, [Rule(("A(b)",), ("A(c)",), "A", 30.0)])
    assert next(iter(read_tiburon(tmp_path / "g").rules())).cost == 30


def test_three_quotes_are_a_quotation_mark_and_a_backslash_is_itself(tmp_path):
    (tmp_path / "g").write_text('q\nq.A(x0:) -> B(""" q.x0 "\\") # 0.5\nq.c -> c\n')
    (tmp_path / "t").write_text("A(c)")
    lattice = transduce(read_tiburon_tree(tmp_path / "t"), read_tiburon(tmp_path / "g"))
    assert lattice.nbest(1)[0].tokens == ('"', "c", "\\")


@pytest.mark.parametrize(
    ("rules", "message"),
    [("q.a -> b # 0.5 @ 1", "ties.*line 2"), ("q.a -> b\nq.A -> c", "'a' and 'A' are one word")],
)
def test_what_is_lost_is_named(tmp_path, rules, message):
    (tmp_path / "g").write_text(f"q\n{rules}")
    with pytest.warns(FstsimpWarning, match=message):
        read_tiburon(tmp_path / "g")
