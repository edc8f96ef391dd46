"""Where fstsimp departs from the treebanks, so that rules meet one analysis behind any parser."""

from fstsimp.syntax.sentence import Token
from fstsimp.text.words import words

_BREAKS = words("; : -- — – ...")


def settle_tags(tokens: list[Token]) -> None:
    """Change tags in place, where the English treebanks differ or a name is at stake."""
    for token in tokens:
        if token.tag in ("NNP", "NNPS"):  # UD has the "United" of "United States" as an adjective
            token.upos = "PROPN"
        elif token.tag == "," and token.form in _BREAKS:
            token.tag = ":"
        elif token.form == "%":
            token.upos = "SYM"


def settle_past_tenses(tokens: list[Token]) -> None:
    """Where a verb has no auxiliary, make its tag and its subject agree that it is active."""
    helped = {t.head for t in tokens if t.relation in ("aux", "aux:pass", "cop", "obl:agent")}
    for subject in tokens:
        verb = tokens[subject.head]
        if subject.head in helped:
            continue
        if subject.relation == "nsubj:pass" and verb.tag == "VBD":
            subject.relation = "nsubj"
        elif subject.relation == "nsubj" and verb.tag == "VBN" and verb.head < 0:
            verb.tag = "VBD" if verb.form.lower().endswith(("d", "t")) else "VBN"


def outer_copulas(tokens: list[Token]) -> list[int]:
    """Each "be" that UD hangs on a clause with a subject or a "that" or "to" of its own."""
    found = []
    for index, token in enumerate(tokens):
        if token.relation == "cop" and index < token.head:
            before, between = (
                [other.relation for other in side if other.head == token.head]
                for side in (tokens[:index], tokens[index : token.head])
            )
            subjects = [relation for relation in before if "subj" in relation]
            # A parser may see the construction and still miss the subtype.
            opens = any(relation == "mark" or "subj" in relation for relation in between)
            if subjects and (opens or subjects[-1].endswith(":outer")):
                found.append(index)
    return found


def raise_outer_copulas(tokens: list[Token]) -> None:
    """Make "be" the head in "the claim is that he left", in place.

    UD makes "left" the root, so what is only claimed would look like a statement of fact.
    """
    for copula in outer_copulas(tokens):
        be = tokens[copula]
        clause, has_subject = be.head, False
        for index, token in enumerate(tokens):
            if token.head != clause:
                continue
            negates = index == copula + 1 and token.lemma == "not"
            ends = index == len(tokens) - 1 and token.relation == "punct"
            if index < copula or negates or ends:
                token.head, token.relation = copula, token.relation.removesuffix(":outer")
            elif "subj" in token.relation:
                has_subject = True
        inner = tokens[clause]
        be.head, be.relation, be.upos = inner.head, inner.relation, "VERB"
        inner.head, inner.relation = copula, "ccomp" if has_subject else "xcomp"
        be.confidence, inner.confidence = inner.confidence, be.confidence
