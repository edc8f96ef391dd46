"""From rewritten sentences to one string of words, each sentence with its own full stop."""

from collections.abc import Sequence
from typing import NamedTuple

from fstsimp.dependency.draft import Statement
from fstsimp.dependency.rewriting import RuleUse
from fstsimp.english.context import CLOSING_QUOTES, DASHES, STOPS


class OutputWord(NamedTuple):
    """``source`` is the token that it copies or replaces, or -1. ``step`` wrote it, if any did."""

    form: str
    tag: str
    source: int
    step: RuleUse | None


def words_of(line: Statement) -> list[OutputWord]:
    tokens = line.context.tokens
    return [
        OutputWord(t.form, t.tag, *origin) for t, origin in zip(tokens, line.origins, strict=True)
    ]


def generate(
    lines: Sequence[Statement], source: Statement, steps: Sequence[RuleUse]
) -> list[OutputWord]:
    """The words of all the sentences. The source's own last stop stays last."""
    if all(step.rule.is_local for step in steps):
        return words_of(lines[0])
    ending = words_of(source)[-1]
    stopped = ending.form in STOPS
    written = OutputWord(".", ".", -1, steps[-1])
    output: list[OutputWord] = []
    for line in lines:
        words = words_of(line)
        while len(words) > 1 and words[-1].form in (*STOPS, ",", ";", ":", *DASHES):
            words.pop()
        while len(words) > 1 and words[0].form in (",", ";", ":", *DASHES):
            words.pop(0)
        inside = len(words) > 2 and words[-1].form in CLOSING_QUOTES
        if inside and words[-2].form in (*STOPS, ","):
            stop = "." if words[-2].form == "," else words[-2].form
            words[-2] = words[-2]._replace(form=stop, tag=".", step=steps[-1])
        elif line is not lines[-1] or not stopped:
            words += [written] if len(lines) > 1 or ending.form.endswith(".") else []
        else:
            words.append(ending)
        output += words
    return output
