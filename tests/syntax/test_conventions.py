import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fstsimp.syntax.parser import finish

# Each word is form/tag/head/relation, as one of the treebanks would have it.
CASES = {
    "claim/NN/5/nsubj:outer is/VBZ/5/cop not/RB/5/advmod that/IN/5/mark he/PRP/5/nsubj "
    "left/VBD/-1/root ././5/punct": "1/nsubj -1/root 1/advmod 5/mark 5/nsubj 1/ccomp 1/punct",
    "aim/NN/3/nsubj is/VBZ/3/cop to/TO/3/mark win/VB/-1/root": "1/nsubj -1/root 3/mark 1/xcomp",
    "she/PRP/3/nsubj is/VBZ/3/cop in/IN/3/case bed/NN/-1/root": "3/nsubj 3/cop 3/case -1/root",
    "tell/VB/-1/root him/PRP/0/iobj": "-1/root 0/obj",
    "May/NNP/1/compound 3/CD/-1/root": "1/nmod:unmarked -1/root",
    "Ann/NNP/-1/root ,/,/2/punct 36/CD/0/amod": "-1/root 2/punct 0/appos",
    "May/NNP/-1/root ,/,/2/punct 1990/CD/0/nmod:unmarked": "-1/root 2/punct 0/nmod:unmarked",
    "by/IN/2/case folk/NN/2/compound singer/NN/-1/root Ann/NNP/2/flat Berg/NNP/2/flat": "3/case "
    "2/compound 3/nmod:desc -1/root 3/flat",
    "the/DT/1/det singer/NN/-1/root Ann/NNP/1/appos Berg/NNP/2/flat": "1/det -1/root 1/appos "
    "2/flat",
    "it/PRP/5/nsubj ,/,/3/punct they/PRP/3/nsubj say/VBP/0/acl:relcl ,/,/3/punct "
    "works/VBZ/-1/root": "5/nsubj 3/punct 3/nsubj 5/parataxis 3/punct -1/root",
    "prices/NNS/1/nsubj:pass fell/VBD/-1/root": "1/nsubj -1/root",
    "the/DT/1/det mill/NN/2/nsubj:pass burned/VBN/-1/root": "1/det 2/nsubj -1/root",
    "man/NN/1/nsubj:pass killed/VBN/-1/root": "1/nsubj:pass -1/root",
}


def settled(rows):
    text, raw = "", []
    for form, tag, head, relation in rows:
        raw.append((form, "X", tag, int(head), relation, len(text), len(text + form)))
        text += form + " "
    return finish(text, raw)


@pytest.mark.parametrize("words", CASES)
def test_one_analysis(words):
    tokens = settled(word.split("/") for word in words.split()).tokens
    assert " ".join(f"{token.head}/{token.relation}" for token in tokens) == CASES[words]


WORDS = "is/VBZ May/NNP Ann/NNP Ann/NNP singer/NN 3/CD ,/, say/VBP that/IN not/RB".split()
LABELS = "acl:relcl advcl amod appos compound cop flat mark nmod:unmarked nsubj nsubj:outer".split()


@settings(max_examples=500)
@given(st.randoms(use_true_random=True), st.integers(1, 9))
def test_any_parse_stays_one_tree(random, size):
    order = random.sample(range(size), size)
    heads = {word: random.choice(order[:i]) if i else -1 for i, word in enumerate(order)}
    rows = [
        [*random.choice(WORDS).split("/"), heads[i], random.choice(LABELS)] for i in range(size)
    ]
    sentence = settled(rows)
    assert sentence.subtree(sentence.root) == list(range(size))
    assert all((token.relation == "root") == (token.head < 0) for token in sentence.tokens)
