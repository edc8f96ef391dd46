"""Merge words that hyphens or slashes glue together, so that no edit can part them."""

import re
from sys import intern

from fstsimp.syntax.sentence import Token, ancestors
from fstsimp.syntax.words import form_of, unescape
from fstsimp.text.accents import composed

_GLUE = frozenset("-/\u2010\u2011")
_DECADE = re.compile(r"\d0s")


def merge_glued(text: str, tokens: list[Token]) -> list[Token]:
    """The tokens with each glued run as one, attached where its highest member was."""
    starts = [0] + [
        index
        for index in range(1, len(tokens))
        if tokens[index - 1].end < tokens[index].start or not _glued(tokens, index)
    ]
    if len(starts) == len(tokens):
        return tokens
    runs = [range(a, b) for a, b in zip(starts, [*starts[1:], len(tokens)], strict=True)]
    renumbered = [number for number, run in enumerate(runs) for _ in run]
    merged = [tokens[run[0]] if len(run) == 1 else _merge(text, tokens, run) for run in runs]
    for token in merged:
        if token.head >= 0:
            token.head = renumbered[token.head]
    return merged


def _glued(tokens: list[Token], index: int) -> bool:
    left, right = tokens[index - 1].form, tokens[index].form
    if left in "'’" and _DECADE.fullmatch(right):
        return True
    if _is_joint(tokens, index) or _is_joint(tokens, index - 1):
        return True
    # The tokeniser sometimes leaves the hyphen on one side, as in "5%-10%".
    return (len(left) > 1 and left[-1] in _GLUE and left[-2].isalnum() and right[0].isalnum()) or (
        len(right) > 1 and right[0] in _GLUE and right[1].isalnum() and _ends_word(left)
    )


def _is_joint(tokens: list[Token], index: int) -> bool:
    joint = tokens[index]
    if (joint.form not in _GLUE and joint.form != "–") or not 0 < index < len(tokens) - 1:
        return False
    left, right = tokens[index - 1], tokens[index + 1]
    if left.end < joint.start or joint.end < right.start:
        return False
    if joint.form == "–":  # A range between numbers; between words it may be a dash.
        return left.form[-1].isdigit() and right.form[0].isdigit()
    return _ends_word(left.form) and right.form[0].isalnum()


def _ends_word(form: str) -> bool:
    return form[-1].isalnum() or form[-1] in "%."


def _merge(text: str, tokens: list[Token], run: range) -> Token:
    top = tokens[min(reversed(run), key=lambda index: len(ancestors(tokens, index)))]
    first, last = tokens[run[0]], tokens[run[-1]]
    form = form_of(text[first.start : last.end])
    # In "co-wrote" the last part inflects, whichever part the parser put on top.
    prefixed = top is first and first.tag[:1] == last.tag[:1]
    main = last if prefixed or top.form in _GLUE or top.tag == "AFX" else top
    tag, upos, relation = main.tag, main.upos, top.relation
    lemma = (
        composed(unescape(text[first.start : last.start])) + last.lemma if main is last else form
    )
    if relation == "amod" and tag[:2] != "JJ":
        tag, upos, lemma = "JJ", upos and "ADJ", form
    if relation == "punct":
        relation = "dep"
    if not tag.startswith("NNP"):
        lemma = lemma.lower()
    return Token(
        intern(form), intern(lemma), upos, tag, top.head, relation, first.start, last.end,
        top.confidence,
    )  # fmt: skip
