"""Tokens as running text, one at a time.

A detokeniser looks ahead. Here a word's spelling depends only on the words before it, so the
text of a prefix is a prefix of the text.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

_STOPS = {".", "!", "?"}
_OPENING = set("([{¿¡„/")
_CLOSING = re.compile(r"[.,!?:;%)\]}…/]+")
_SPACED_IN_FRENCH = set("!?:;%")
_CLITIC = re.compile(r"['’]\w+|n['’]t", re.IGNORECASE)
_ELISION = re.compile(r"\w+['’]")


class Context(NamedTuple):
    """What the words so far mean for the next one."""

    starts_sentence: bool = True
    attaches: bool = False
    quotes: frozenset[str] = frozenset()  # those that are open
    after_s: bool = False


def spell(context: Context, word: str, language: str | None) -> tuple[str, Context]:
    """The word as it is written, after a space if it takes one, and the context that it leaves."""
    left, right = _attachment(context, word, language)
    quotes, starts = context.quotes, context.starts_sentence
    if word in ('"', "'") and not _is_possessive(context, word, language):
        left, right, quotes = word in quotes, word not in quotes, quotes ^ {word}
    if starts and word.islower():
        word = word[0].title() + word[1:]
    starts = word in _STOPS or (starts and word != "," and not any(map(str.isalnum, word)))
    text = word if left or context.attaches else " " + word
    return text, Context(starts, right, quotes, word.endswith("s"))


def running_text(words: Iterable[str], language: str | None) -> str:
    context, parts = Context(), []
    for word in words:
        text, context = spell(context, word, language)
        parts.append(text)
    return "".join(parts).lstrip()


def _attachment(context: Context, word: str, language: str | None) -> tuple[bool, bool]:
    """Whether the word clings to the one before it, and to the one after."""
    if language in ("fr", "fra") and word in _SPACED_IN_FRENCH:
        return False, False
    if word in ("$", "£", "€", "¥"):
        return False, language in ("en", "eng")
    closes = _CLOSING.fullmatch(word) or _CLITIC.fullmatch(word)
    opens = word in _OPENING or _ELISION.fullmatch(word)
    return bool(closes) or _is_possessive(context, word, language), bool(opens)


def _is_possessive(context: Context, word: str, language: str | None) -> bool:
    """The apostrophe of "the dogs' bowls"."""
    english = language in ("en", "eng")
    return english and word == "'" and context.after_s and word not in context.quotes
