"""Where fstsimp departs from the treebanks, so that rules meet one analysis behind any parser."""

from fstsimp.syntax.sentence import Token
from fstsimp.text.words import words

_BREAKS = words("; : -- — – ...")


def settle_tags(tokens: list[Token]) -> None:
    """Change tags in place. Heads and relations stay as the parser gave them."""
    for token in tokens:
        if token.tag in ("NNP", "NNPS"):  # UD has the "United" of "United States" as an adjective
            token.upos = "PROPN"
        elif token.tag == "," and token.form in _BREAKS:
            token.tag = ":"
        elif token.form == "%":
            token.upos = "SYM"


def raise_outer_copulas(tokens: list[Token]) -> None:
    """Make "be" the head in "the claim is that he left", in place.

    UD makes "left" the root, so what is only claimed would look like a statement of fact.
    """
    for subject in tokens:
        if not subject.relation.endswith(":outer"):
            continue
        clause = subject.head
        below = [index for index, token in enumerate(tokens) if token.head == clause]
        copula = next((i for i in below if tokens[i].relation == "cop" and i < clause), None)
        if copula is None:
            continue
        be, inner = tokens[copula], tokens[clause]
        for index in below:
            token = tokens[index]
            negates = index == copula + 1 and token.lemma == "not"
            ends = index == len(tokens) - 1 and token.relation == "punct"
            if index < copula or token is subject or negates or ends:
                token.head = copula
        subject.relation = subject.relation.removesuffix(":outer")
        has_subject = any(t.head == clause and "subj" in t.relation for t in tokens)
        be.head, be.relation, be.upos = inner.head, inner.relation, "VERB"
        inner.head, inner.relation = copula, "ccomp" if has_subject else "xcomp"
        be.confidence, inner.confidence = inner.confidence, be.confidence
