import math

import pytest

from fstsimp.errors import InputError
from fstsimp.stsg import Grammar, Rule, read_tiburon, read_tiburon_tree, transduce, write_tiburon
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
        "% swap\ns\ns.P(x0: x1:) -> P(t.x1 s.x0) # .5\ns.m -> one\nt.N(x0:) -> t.x0 @ 1\nt.k -> two"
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
