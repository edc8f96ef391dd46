import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.syntax import Sentence, Token, load_parser, project

CASES = {
    "The dog has been sleeping in the barn.":
        "(S (NP The dog) (VP has (VP been (VP sleeping (PP in (NP the barn))))) .)",
    "The man, who lives here, sells fish.":
        "(S (NP (NP The man) , (SBAR (WHNP who) (S (VP lives (ADVP here)))) ,) "
        "(VP sells (NP fish)) .)",
    "The roof of the house is very old.":
        "(S (NP (NP The roof) (PP of (NP the house))) (VP is (ADJP very old)) .)",
    "Mary Jones (a doctor) left.":
        "(S (NP (NP Mary Jones) (PRN -LRB- (NP a doctor) -RRB-)) (VP left) .)",
    "If it rains, we stay.": "(S (SBAR If (S (NP it) (VP rains))) , (NP we) (VP stay) .)",
    "He opened the door and took a seat.":
        "(S (NP He) (VP (VP opened (NP the door)) and (VP took (NP a seat))) .)",
    "I cooked, but she ate.": "(S (S (NP I) (VP cooked)) , but (S (NP she) (VP ate)) .)",
    "More than 20 people want to see Tom's house.":
        "(S (NP (QP More than 20) people) "
        "(VP want (S (VP to (VP see (NP (NP Tom 's) house))))) .)",
    "The plan, he said, was good.":
        "(S (NP The plan) (PRN , (S (NP he) (VP said)) ,) (VP was (ADJP good)) .)",
    "She died on May 5, 1990.": "(S (NP She) (VP died (PP on (NP May 5 , 1990))) .)",
}  # fmt: skip


@pytest.mark.parametrize("text", CASES)
def test_treebank_shapes(text):
    tree = project(load_parser().parse([text])[0])
    assert re.sub(r"\([^() ]+ ([^() ]+)\)", r"\1", str(tree.children[0])) == CASES[text]


WORDS = (
    "cat/NOUN/NN ran/VERB/VBD running/VERB/VBG is/AUX/VBZ big/ADJ/JJ of/ADP/IN to/PART/TO "
    "and/CCONJ/CC who/PRON/WP how/ADV/WRB 5/NUM/CD $/SYM/$ May/PROPN/NNP 's/PART/POS ,/PUNCT/, "
    '(/PUNCT/-LRB- )/PUNCT/-RRB- "/PUNCT/``'
)
RELATIONS = (
    "acl acl:relcl advcl advmod amod appos aux case cc ccomp compound compound:prt conj cop csubj "
    "dep det expl fixed flat mark nmod nmod:unmarked nsubj nummod obj obl parataxis punct xcomp odd"
)


@settings(max_examples=700)
@given(st.randoms(use_true_random=True), st.integers(1, 14))
def test_any_dependency_tree_projects_to_its_own_tokens_in_order(random, size):
    order = random.sample(range(size), size)
    heads = {word: random.choice(order[:i]) if i else -1 for i, word in enumerate(order)}
    tokens = []
    for index in range(size):
        word, upos, tag = random.choice(WORDS.split()).split("/")
        plain = upos == "PUNCT" and random.random() < 0.8
        relation = "punct" if plain else random.choice(RELATIONS.split())
        tokens.append(Token(word, word, upos, tag, heads[index], relation, 0, 0))
    tree = project(Sentence("", tokens))
    assert tree.label == "ROOT"
    assert [(leaf.word, leaf.label) for leaf in tree.leaves()] == [(t.form, t.tag) for t in tokens]
    for node in tree.nodes():
        assert [leaf.start for leaf in node.leaves()] == list(range(node.start, node.end))
        assert node.start <= node.head < node.end


def test_depth_is_no_obstacle():
    tokens = [Token("go", "go", "VERB", "VB", i - 1, "xcomp", 0, 0) for i in range(2000)]
    assert str(project(Sentence("", tokens))).count("(VB go)") == 2000
