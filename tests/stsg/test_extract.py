from hypothesis import given
from hypothesis import strategies as st

from fstsimp.stsg import GrammarOptions, Rule, estimate_grammar
from fstsimp.stsg.annotate import AnnotatedTree
from fstsimp.stsg.extract import align_constituents, extract_rules
from fstsimp.stsg.fragments import is_leaf, is_variable, leaf_of, variable_of
from fstsimp.syntax import Tree

NORMAL = Tree.parse(
    "(S (NP (NNS crows)) (VP (VBP congregate) (PP (IN in) (NP (JJ noisy) (NNS flocks)))))"
)
SIMPLE = Tree.parse("(S (NP (NNS crows)) (VP (VBP form) (NP (NNS flocks))))")
LINKS = [(0, 0), (1, 1), (4, 2)]


def printed(normal, simple, links, **options):
    normal = AnnotatedTree(normal)
    rules = extract_rules(normal, AnnotatedTree(simple), links, **options)
    return {str(Rule(normal.fragment(r.shape, 1), r.target, r.state)) for r in rules}


def test_rules_are_maximally_general():
    assert printed(NORMAL, SIMPLE, LINKS) == {
        "ROOT(S:0) -> ROOT(S:0)",
        "S(NP:0 VP:1) -> S(NP:0 VP:1)",
        "NP(NNS:0) -> NP(NNS:0)",
        "NNS(crows) -> NNS(crows)",
        "VP(VBP:0 PP(IN(in) NP:1)) -> VP(VBP:0 NP:1)",
        "VBP(congregate) -> VBP(form)",
        "NP(JJ:0 NNS:1) -> NP(NNS:1)",
        "NNS(flocks) -> NNS(flocks)",
    }


def test_deletion_only_keeps_productions_less_children():
    left_out = printed(NORMAL, SIMPLE, LINKS) - printed(NORMAL, SIMPLE, LINKS, deletion_only=True)
    assert left_out == {
        "VP(VBP:0 PP(IN(in) NP:1)) -> VP(VBP:0 NP:1)",
        "VBP(congregate) -> VBP(form)",
    }


def test_parents_align_with_parents_and_children_with_children():
    one, other = (AnnotatedTree(Tree.parse(t)) for t in ("(VP (VB go))", "(ADJP (VBN gone))"))
    assert align_constituents(one, other, [(0, 0)]) == {0: 0, 1: 1, 2: 2}


def test_a_rule_that_writes_words_names_those_that_it_replaces():
    normal = Tree.parse("(VP (VB go) (ADVP (RB forth)))")
    simple = Tree.parse("(VP (VB go) (PRT (RP out)))")
    assert "VP(VB:0 ADVP(RB(forth))) -> VP(VB:0 PRT(RP(out)))" in printed(normal, simple, [(0, 0)])


def test_the_four_levels():
    tree = AnnotatedTree(NORMAL)
    index = next(i for i, node in enumerate(tree.nodes) if node.label == "VP")
    labels = [tree.label(index, level) for level in (1, 2, 3, 4)]
    assert labels == ["VP", "VP^S", "VP[VBP]^S", "VP[VBP-congregate]^S"]


def test_probabilities_are_relative_frequencies():
    same = (NORMAL, NORMAL, [(i, i) for i in range(5)])
    grammar = estimate_grammar([(NORMAL, SIMPLE, LINKS)] * 2 + [same] * 6)
    rules = grammar.rules_for(("VBP(congregate)",))
    assert [(r.target, round(r.probability, 3)) for r in rules] == [
        (("VBP(congregate)",), 0.75),
        (("VBP(form)",), 0.25),
    ]
    deep = next(rule for rule in grammar.rules(1) if "IN(in)" in rule.source)
    assert (deep.probability, deep.count, deep.seen) == (1.0, 2, 8)
    assert {rule.level for rule in grammar.rules()} == {1, 2, 3, 4}


def test_pruning_forgets_single_pairs_and_whole_sentences():
    assert list(estimate_grammar([(NORMAL, SIMPLE, LINKS)]).rules()) == []
    unlinked = [(NORMAL, SIMPLE, [])] * 9
    assert list(estimate_grammar(unlinked, GrammarOptions(max_words=50)).rules()) == []


def test_jobs_do_not_change_the_grammar():
    pairs = [(NORMAL, SIMPLE, LINKS)] * 1100
    assert list(estimate_grammar(pairs).rules()) == list(estimate_grammar(pairs, jobs=2).rules())


trees = st.recursive(
    st.builds("({} {})".format, st.sampled_from(["NN", "IN"]), st.sampled_from("abc")),
    lambda below: st.builds(
        lambda label, children: f"({label} {' '.join(children)})",
        st.sampled_from(["NP", "VP"]),
        st.lists(below, min_size=1, max_size=3),
    ),
    max_leaves=6,
).map(Tree.parse)


@st.composite
def linked_pairs(draw):
    normal, simple = draw(trees), draw(trees)
    link = st.tuples(st.integers(0, normal.end - 1), st.integers(0, simple.end - 1))
    return AnnotatedTree(normal), AnnotatedTree(simple), draw(st.lists(link, unique=True))


@given(linked_pairs())
def test_aligned_nodes_are_consistent_with_the_links(pair):
    normal, simple, links = pair

    def consistent(one, other):
        inside = [(one.start <= i < one.end, other.start <= j < other.end) for i, j in links]
        return (True, True) in inside and all(a == b for a, b in inside)

    aligned = align_constituents(normal, simple, links)
    assert all(consistent(normal.nodes[a], simple.nodes[b]) for a, b in aligned.items() if a)
    for one in normal.nodes[1:]:
        if any(consistent(one, other) for other in simple.nodes[1:]):
            assert any(a and consistent(one, simple.nodes[b]) for a, b in aligned.items())


@given(linked_pairs())
def test_the_extracted_rules_derive_the_simple_sentence(pair):
    normal, simple, links = pair
    rules = {rule.shape[0] // 4: rule for rule in extract_rules(normal, simple, links)}

    def derive(node):
        variables = [step // 4 for step in rules[node].shape if step % 4 == 3]
        for symbol in rules[node].target:
            if is_variable(symbol):
                yield from derive(variables[variable_of(symbol).number])
            elif is_leaf(symbol):
                yield leaf_of(symbol).word

    assert list(derive(0)) == simple.words
