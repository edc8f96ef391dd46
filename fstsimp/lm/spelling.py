"""How a token is spelled inside a model, so that any string is one ordinary word."""

import re
from collections.abc import Sequence

UNKNOWN, START, END = "<unk>", "<s>", "</s>"

# KenLM reads <UNK> as <unk>, and an empty token would vanish.
_RESERVED = {word: f"\\{word}" for word in (UNKNOWN, "<UNK>", START, END, "")}
# Whatever ends a word, a line or a C string, and what UTF-8 cannot hold.
_UNSAFE = re.compile("[\x00-\x20\x85\u2028\u2029\ud800-\udfff]")


def spell(token: str) -> str:
    """The token itself, unless ARPA gives it, or a character in it, a special meaning."""
    return _RESERVED.get(token) or _UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", token)


def spell_line(tokens: Sequence[str]) -> str:
    """The spelled tokens, joined by spaces. Checking the whole line at once is far quicker."""
    line = " ".join(tokens)
    if (
        line.count(" ") == len(tokens) - 1
        and "<" not in line
        and line.isprintable()
        and all(tokens)
    ):
        return line
    return " ".join(map(spell, tokens))
