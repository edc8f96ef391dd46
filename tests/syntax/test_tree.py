import pytest

from fstsimp.errors import InputError
from fstsimp.syntax import Tree, read_trees

CAT = "(ROOT (S (NP (DT The) (NN cat)) (VP (VBD sat) (PP (IN on) (NP (PRP it)))) (. .)))"


def test_spans_heads_and_round_trip():
    tree = Tree.parse(CAT)
    assert str(tree) == CAT
    assert [(n.label, n.start, n.end, n.head) for n in tree.nodes() if n.children] == [
        ("ROOT", 0, 6, 2), ("S", 0, 6, 2), ("NP", 0, 2, 1),
        ("VP", 2, 5, 2), ("PP", 3, 5, 3), ("NP", 4, 5, 4),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("phrase", "head"),
    [
        ("(NP (NP (NNP Tom) (POS 's)) (NN dog))", "dog"),
        ("(NP (NNP Tom) (POS 's))", "'s"),
        ("(NP (NP (NN cup)) (PP (IN of) (NP (NN tea))))", "cup"),
        ("(NP (NNS cats) (, ,) (CC and) (NNS dogs))", "cats"),
        ("(NP (DT all) (DT these))", "these"),
        ("(VP (MD will) (VP (VB go)))", "will"),
        ("(SBAR (IN if) (S (VP (VB go))))", "if"),
        ("(ADVP (RB very) (RB fast))", "fast"),
        ("(PRN (-LRB- -LRB-) (NP (NN aside)) (-RRB- -RRB-))", "aside"),
    ],
)
def test_collins_heads(phrase, head):
    tree = Tree.parse(phrase)
    assert tree.leaves()[tree.head].word == head


def test_files_lose_traces_and_function_tags(tmp_path):
    path = tmp_path / "trees"
    path.write_text(
        "( (S (NP-SBJ-1 (-NONE- *))\n(VP=2 (VB Go) (-LRB- -LRB-))) )\n\n(TOP (NN a)) (NP (NN b))\n"
    )
    trees = read_trees(path)
    assert [str(tree) for tree in trees] == [
        "(ROOT (S (VP (VB Go) (-LRB- -LRB-))))", "(ROOT (NN a))", "(ROOT (NP (NN b)))",
    ]  # fmt: skip
    assert trees[0].leaves()[1].word == "("


def test_words_with_spaces_and_brackets_round_trip():
    tree = Tree("ROOT", [Tree("NN", word="f(a b)")])
    assert Tree.parse(str(tree)).leaves()[0].word == "f(a b)"


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("(S (NN a)", "missing"),
        (f"(ROOT (S (NN a)\n{CAT}", "missing"),
        ("(NN a))", "expected"),
        ("plain text", "expected"),
        ("(NP two words)", "no tag"),
        ("(S " * 5000, "deep"),
    ],
    ids=lambda value: value[:12],
)
def test_errors_name_the_line(tmp_path, bad, cause):
    path = tmp_path / "trees"
    path.write_text(f"{CAT}\n{bad}\n")
    with pytest.raises(InputError, match=f"trees:2: .*{cause}"):
        read_trees(path)
