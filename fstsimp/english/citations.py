"""Keep the labels of a citation, as in "section 12(a)(1) or (2)", with what they label."""

from dataclasses import replace

from fstsimp.english.context import Context
from fstsimp.syntax import Sentence
from fstsimp.text.words import words

_UNITS = words("section subsection paragraph subparagraph clause subclause comment item §")
_BETWEEN = words(", and or through")
_LONGEST_LABEL = 4  # "viii"


def with_whole_citations(context: Context) -> Context:
    """The same sentence, with each label hung on its section.

    A parser hangs such labels almost anywhere, which leaves the clauses around them in pieces.
    """
    labels = [pair for pair in context.brackets if _is_label(context, pair)]
    heads: dict[int, int] = {}
    anchor, end = -1, -1
    for pair in sorted(labels, key=min):
        gap = range(end, pair.start)
        if anchor < 0 or len(gap) > 2 or not _BETWEEN.issuperset(context.lower[i] for i in gap):
            anchor, gap = pair.start - 1 if _is_cited(context, pair.start - 1) else -1, range(0)
        if anchor >= 0:
            heads.update(dict.fromkeys([*gap, *pair], anchor))
        end = pair.stop
    if not heads or any(not heads.keys().isdisjoint(context.ancestors(i)) for i in heads.values()):
        return context
    tokens = list(context.tokens)
    for index, head in heads.items():
        relation = "dep" if context.is_word(index) else "punct"
        tokens[index] = replace(tokens[index], head=head, relation=relation, confidence=1.0)
    return Context(Sentence(context.sentence.text, tokens))


def _is_label(context: Context, pair: range) -> bool:
    word = context.word(pair.start + 1)
    return len(pair) == 3 and word.isalnum() and len(word) <= _LONGEST_LABEL


def _is_cited(context: Context, index: int) -> bool:
    """Whether a word is a unit of a law, or the number of one."""
    numbered = context.word(index)[:1].isdigit()
    return context.word(index - numbered).rstrip("s") in _UNITS
