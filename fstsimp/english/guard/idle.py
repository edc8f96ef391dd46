"""Idle words: those that add no fact, no degree and no doubt.

"Very" is not among them, since a leaflet's "very rare" is not its "rare".
"""

from fstsimp.english.context import Context
from fstsimp.text.words import words

_FILLERS = words("actually indeed hereby")
_OPENING_COMMENTS = words(
    "actually basically indeed interestingly notably curiously obviously moreover furthermore "
    "additionally"
)
_OPENING_PHRASES = (["in", "fact"], ["of", "course"], ["needless", "to", "say"])


def is_idle(context: Context, index: int) -> bool:
    """Whether the phrase that a token heads is an idle word, or a set phrase like one."""
    token, span = context.tokens[index], context.spans[index]
    said = context.lower[span.start : span.stop]
    before, after = context.word(span.start - 1), context.word(span.stop)
    if span.start == 0 and after == ",":
        return said in _OPENING_PHRASES or (len(span) == 1 and said[0] in _OPENING_COMMENTS)
    if len(span) > 1 or "," in (before, after):
        return False
    if said[0] == "respective":
        return token.relation == "amod" and before == "their"
    # In "may not actually receive it", the word sets a fact against an appearance.
    plain = not (context.widens(token.head) or before in ("or", "and", "but"))
    verb = context.tokens[token.head].upos == "VERB" and token.head == context.sentence.root
    return (
        said[0] in _FILLERS and token.relation == "advmod" and index < token.head and plain and verb
    )
