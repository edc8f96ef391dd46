"""Where fstsimp departs from the treebanks, so that rules meet one analysis behind any parser."""

from fstsimp.syntax.english import MONTHS, REPORTING_VERBS
from fstsimp.syntax.sentence import Token
from fstsimp.text.words import words

_BREAKS = words("; : -- — – ...")
_OWN_MODIFIERS = words("amod compound nmod nmod:desc nummod advmod")


def settle_tags(tokens: list[Token]) -> None:
    """Change tags in place, where the English treebanks differ or a name is at stake."""
    for token in tokens:
        if token.tag in ("NNP", "NNPS"):  # UD has the "United" of "United States" as an adjective
            token.upos = "PROPN"
        elif token.tag == "," and token.form in _BREAKS:
            token.tag = ":"
        elif token.tag == "RBR" and token.form.lower() == "later":
            token.tag = "RB"
        elif token.form == "%":
            token.upos = "SYM"


def settle_past_tenses(tokens: list[Token]) -> None:
    """Make a verb with no auxiliary active, and a past tense, unless it may be in a headline."""
    helped = {t.head for t in tokens if t.relation in ("aux", "aux:pass", "cop", "obl:agent")}
    determined = {t.head for t in tokens if t.relation == "det"}  # as in no headline
    for index, token in enumerate(tokens):
        verb = tokens[token.head]
        if token.head in helped:
            continue
        active = token.relation == "nsubj" or (
            token.relation == "nsubj:pass" and index in determined
        )
        if active and verb.head < 0:
            _make_past(verb)
        if token.relation == "nsubj:pass" and verb.tag == "VBD":
            token.relation = "nsubj"
        elif token.relation == "conj" and verb.tag == "VBD" and index not in helped:
            _make_past(token)


def _make_past(verb: Token) -> None:
    if verb.tag == "VBN" and verb.form.lower().endswith(("d", "t")):
        verb.tag = "VBD"


def settle_relations(tokens: list[Token]) -> None:
    """Give one analysis, in place, to each construction that the treebanks give several."""
    raise_outer_copulas(tokens)
    for index, token in enumerate(tokens):
        head = tokens[token.head]
        if token.relation == "compound" and head.tag == "CD" and token.form.lower() in MONTHS:
            token.relation = "nmod:unmarked"
        elif token.relation in ("nmod:unmarked", "amod") and _follows_a_name(tokens, index):
            token.relation = "appos"
        elif token.relation in ("appos", "flat") and _follows_a_title(tokens, index):
            _raise_name(tokens, index)
        elif token.relation == "iobj" and not _has_complement(tokens, token.head):
            token.relation = "obj"
        elif token.relation in ("advcl", "acl:relcl") and _interrupts(tokens, index):
            if token.relation == "acl:relcl" and head.head >= 0:
                token.head = head.head
            token.relation = "parataxis"


def _below(tokens: list[Token], head: int) -> list[int]:
    return [index for index, token in enumerate(tokens) if token.head == head]


def _has_complement(tokens: list[Token], verb: int) -> bool:
    relations = ("obj", "ccomp", "xcomp")
    return any(token.head == verb and token.relation in relations for token in tokens)


def _follows_a_name(tokens: list[Token], index: int) -> bool:
    """As the second parts of "Ann Berg, 36", "Leeds, England" and "Jaws (1975)" do."""
    token, name = tokens[index], tokens[tokens[index].head]
    if token.head > index or name.tag not in ("NNP", "NNPS") or name.form.lower() in MONTHS:
        return False
    start = index
    while start > token.head and tokens[start - 1].tag.startswith("NNP"):
        start -= 1
    is_date = any(tokens[i].form.lower() in MONTHS for i in (index, *_below(tokens, index)))
    set_off = start > token.head and tokens[start - 1].form in (",", "(")
    return set_off and token.tag in ("CD", "NNP", "NNPS") and not is_date


def _follows_a_title(tokens: list[Token], index: int) -> bool:
    """As the name in "folk singer Ann Berg" does. After "the singer", it is an apposition."""
    title = tokens[index].head
    if title != index - 1 or [t.tag for t in tokens[title : title + 3]] != ["NN", "NNP", "NNP"]:
        return False
    return all(tokens[i].relation not in ("det", "nmod:poss") for i in _below(tokens, title))


def _raise_name(tokens: list[Token], index: int) -> None:
    name, title = tokens[index], tokens[index - 1]
    for other in _below(tokens, index - 1):
        if other > index or (other < index and tokens[other].relation not in _OWN_MODIFIERS):
            tokens[other].head = index
    name.head, name.relation, title.head, title.relation = (
        title.head, title.relation, index, "nmod:desc",
    )  # fmt: skip
    name.confidence, title.confidence = title.confidence, name.confidence


def _interrupts(tokens: list[Token], index: int) -> bool:
    """As "said" does in "The road, police said, is shut"."""
    verb = tokens[index]
    if verb.lemma not in REPORTING_VERBS or verb.tag not in ("VBD", "VBZ", "VBP"):
        return False
    below = [tokens[i] for i in _below(tokens, index) if tokens[i].relation != "punct"]
    bare = [token.relation for token in below] == ["nsubj"] and below[0].tag[0] != "W"
    return bare and index + 1 < len(tokens) and tokens[index + 1].form == ","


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
