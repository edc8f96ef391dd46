"""From a line of text to the tokens that a model knows, and back."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from fstsimp.text.accents import composed

_PLAIN = str.maketrans(
    dict.fromkeys("“”„‟«»", '"')
    | dict.fromkeys("‘’‚‛‹›´`ʼ", "'")
    | dict.fromkeys("‐‑", "-")
    | dict.fromkeys("\u00ad\u200b\u2060\ufeff", "")
    | {chr(code): " " for code in [*range(32), *range(127, 160)]}
    | {joined: unicodedata.normalize("NFKC", joined) for joined in "ﬀﬁﬂﬃﬄﬅﬆ…"}
)
# Some corpora have a space after an elision ("qu' il"), which would make it a closing quote.
_LOOSE_ELISION = re.compile(r"\b([cdjlmnst]|\w*qu|aujourd)' (?=\w)", re.IGNORECASE)
_LOOSE_POSSESSIVE = re.compile(r"(?<=\w)' s\b")
# Moses cuts these up, and nothing could tell afterwards that the parts belong together.
_EMAIL = r"\b[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+"  # unbounded, it takes quadratic time on "a-a-a"
_WHOLE = rf"""(?:https?://|www\.)[^\s"<>]*[\w/]|{_EMAIL}|\d:\d|\w[&_]\w"""
_KEPT_WHOLE = re.compile(_WHOLE)
_KEPT_WHOLE_WITH_APOSTROPHE = re.compile(_WHOLE + r"|\w'\w")
_SPLIT_AT_APOSTROPHE = {"en", "fr", "it"}
_STOPS = {".", "!", "?"}


@dataclass(frozen=True)
class Preparer:
    """Tokenises and truecases one language. With no language, it splits and joins at spaces.

    `cases` maps a lower-cased word to the form that it usually has inside a sentence.
    """

    language: str | None = None
    cases: Mapping[str, str] = field(default_factory=dict, repr=False, hash=False)

    def tokenise(self, line: str) -> list[str]:
        """The tokens of a line, with their case kept and their typography made plain."""
        if self.language is None:
            return line.split()
        line = " ".join(composed(line).translate(_PLAIN).split())
        if self.language == "fr":
            line = _LOOSE_ELISION.sub(r"\1'", line)
        elif self.language == "en":
            line = _LOOSE_POSSESSIVE.sub("'s", line)
        tokens = _moses(self.language)[0].tokenize(line, escape=False)
        splits = self.language in _SPLIT_AT_APOSTROPHE
        return _rejoin(tokens, line, _KEPT_WHOLE if splits else _KEPT_WHOLE_WITH_APOSTROPHE)

    def truecase(self, tokens: Sequence[str]) -> list[str]:
        """Give the first word of each sentence its usual case. Unknown words keep theirs."""
        cased = list(tokens)
        for i in _first_words(tokens):
            cased[i] = self.cases.get(tokens[i].lower(), tokens[i])
        return cased

    def prepare(self, line: str) -> list[str]:
        return self.truecase(self.tokenise(line))

    def restore(self, tokens: Sequence[str]) -> str:
        """Text for people: each sentence starts with a capital, and punctuation is attached."""
        if self.language is None:
            return " ".join(tokens)
        cased = list(tokens)
        for i in _first_words(tokens):
            if cased[i].islower() and not _KEPT_WHOLE.match(cased[i]):  # not "iPhone", or a URL
                cased[i] = cased[i][0].title() + cased[i][1:]
        opening = ['"'] if _starts_inside_quote(cased) else []  # Moses pairs quotes by counting
        text = _moses(self.language)[1].detokenize(opening + cased, unescape=False)
        text = text[len(opening) :].lstrip()
        text = re.sub(r"(?<=\w) / (?=\w)", "/", text)
        if self.language != "en":  # where a currency sign follows its amount
            text = re.sub(r"(?<=\d )([$€£¥])(?=[^\W\d]|[(\-–])", r"\1 ", text)
        return text


def learn_cases(sentences: Iterable[Sequence[str]]) -> dict[str, str]:
    """The commonest form of each word where its place does not force a capital."""
    counts: Counter[str] = Counter()
    for tokens in sentences:
        forced = set(_first_words(tokens))
        counts.update(word for i, word in enumerate(tokens) if i not in forced or word.islower())
    # Later entries win: the commonest form and, in a tie, the one in lower case.
    ranked = sorted(counts, key=lambda word: (counts[word], word))
    return {word.lower(): word for word in ranked if word.lower() != word.upper()}


def _first_words(tokens: Sequence[str]) -> Iterator[int]:
    """Where sentences start, past any opening quote, bracket or dash."""
    waiting = True
    for i, token in enumerate(tokens):
        if token in _STOPS:
            waiting = True
        elif token in (",", ")"):  # as in: "Why?", she (who else?) asked
            waiting = False
        elif waiting and any(map(str.isalnum, token)):
            waiting = False
            yield i


def _starts_inside_quote(tokens: list[str]) -> bool:
    """Whether the first quotation mark closes a quotation that an earlier line opened."""
    if tokens.count('"') % 2 == 0 or (i := tokens.index('"')) == 0:
        return False
    return i == len(tokens) - 1 or not {tokens[i - 1], tokens[i + 1]}.isdisjoint({",", *_STOPS})


def _rejoin(tokens: list[str], line: str, whole: re.Pattern[str]) -> list[str]:
    """Undo each cut that lies inside a match of `whole`."""
    inside = {i for match in whole.finditer(line) for i in range(match.start() + 1, match.end())}
    if not inside:
        return tokens
    joined: list[str] = []
    position = 0
    for token in tokens:
        position = max(position, line.find(token, position))
        if joined and position in inside:
            joined[-1] += token
        else:
            joined.append(token)
        position += len(token)
    return joined


@cache
def _moses(language: str) -> tuple[Any, Any]:
    from sacremoses import MosesDetokenizer, MosesTokenizer

    return MosesTokenizer(language), MosesDetokenizer(language)
