"""Surface repair: mend commas, capitals and a/an where an edit touched them, and nowhere else.

The repair reads one token at a time and remembers little, so it is a finite-state transducer. It
holds back a comma or an article until the token that decides its fate arrives.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pynini

from fstsimp.english.articles import indefinite_article
from fstsimp.english.context import STOPS
from fstsimp.english.inflection import is_in_dictionary
from fstsimp.english.numbers import is_number
from fstsimp.english.surface import CLOSERS, OPENERS, capitalise
from fstsimp.simplify.derivations import Labels, OutputToken
from fstsimp.simplify.machines import spell_out
from fstsimp.syntax import Sentence
from fstsimp.text.words import is_word

PAUSES = frozenset(",;:—–") | {"--"}
# Common words that the dictionary of inflections lacks.
_NOT_LISTED = frozenset("many several few much more most other such same non anti pro ex".split())
_COMMON_ENDINGS = ("one", "body", "ing", "ed", "al", "ity", "ness", "ion", "ous", "ive")
_TAKES_NO_PAUSE_AFTER = STOPS | OPENERS
_TAKES_NO_PAUSE_BEFORE = STOPS | PAUSES | CLOSERS - {"”", "’", "''"}

_Tokens = tuple[OutputToken, ...]


def transducer(fst: pynini.Fst, labels: Labels, sentence: Sentence) -> pynini.Fst:
    """The repair as a machine, for the paths of ``fst``. It rejects a path with no tokens."""
    repair = _Repair(sentence)

    def step(state: _State, label: int) -> tuple[list[int], _State]:
        if not isinstance(token := labels.entries[label], OutputToken):
            return [label], state
        written, state = repair.step(state, token)
        return list(map(labels.add, written)), state

    def finish(state: _State) -> list[int] | None:
        return list(map(labels.add, repair.finish(state))) if state.last else None

    return spell_out(fst, repair.start, step, finish)


def mend(tokens: Iterable[OutputToken], sentence: Sentence) -> list[OutputToken]:
    """What the repair writes for one sequence of tokens."""
    repair = _Repair(sentence)
    mended, state = [], repair.start
    for token in tokens:
        written, state = repair.step(state, token)
        mended += written
    return mended + repair.finish(state)


class _State(NamedTuple):
    last: OutputToken | None  # the last token kept; if it is a pause, it is not yet written
    capital: bool  # whether the next word begins a sentence
    inside: bool  # whether a word has been written
    quoted: bool  # whether the last token written opens a quotation
    held: _Tokens  # an article, and any mark after it


class _Repair:
    def __init__(self, sentence: Sentence) -> None:
        self._sentence, self._shouting = sentence, sentence.text.isupper()
        tokens = sentence.tokens
        self._first = next((i for i, token in enumerate(tokens) if is_word(token.form)), 0)
        self.start = _State(None, not tokens[self._first].form.islower(), False, False, ())

    def step(self, state: _State, token: OutputToken) -> tuple[list[OutputToken], _State]:
        last = state.last
        if _is_stray_pause(last, token):
            return [], state
        ready = [last] if last and last.word in PAUSES and not _displaces(token, last) else []
        return self._write(state, ready if token.word in PAUSES else [*ready, token], token)

    def finish(self, state: _State) -> list[OutputToken]:
        last = state.last
        written, state = self._write(state, [last] if last and last.word in PAUSES else [], last)
        return [*written, *state.held]

    def _write(
        self, state: _State, tokens: list[OutputToken], last: OutputToken | None
    ) -> tuple[list[OutputToken], _State]:
        """Mend the capitals and articles of tokens whose commas are mended."""
        _, capital, inside, quoted, held = state
        written: list[OutputToken] = []
        for token in tokens:
            token = self._with_case(token, capital, inside and not quoted)
            quoted, word = token.tag == "``", is_word(token.word)
            if word:
                capital, inside = False, True
            elif token.choice and (token.word in STOPS or token.word == ":"):
                capital = True
            if len(held) == 1 and not word:
                held += (token,)
                continue
            written += self._with_article(held, token) if held and word else held
            held = (token,) if token.tag == "DT" and token.word.lower() in ("a", "an") else ()
            written += () if held else (token,)
        return written, _State(last, capital, inside, quoted, held)

    def _with_case(self, token: OutputToken, capital: bool, inside: bool) -> OutputToken:
        word = token.word
        if self._shouting and token.choice:
            word = word.upper()
        elif capital and is_word(word):
            word = capitalise(word)
        elif token.source == self._first and inside and _loses_capital(token, self._sentence):
            word = word[0].lower() + word[1:]
        return token if word == token.word else token._replace(word=word)

    def _with_article(self, held: _Tokens, after: OutputToken) -> _Tokens:
        article = held[0]
        in_place = article.source >= 0 and 0 < after.source - article.source <= 2
        if in_place and _are_unchanged([*held, after], self._sentence):
            return held
        word = indefinite_article(after.word)
        if article.word[0] == "A":
            word = word.upper() if self._shouting else word.capitalize()
        return article._replace(word=word), *held[1:]


def _were_neighbours(left: OutputToken, right: OutputToken) -> bool:
    return left.source >= 0 and right.source == left.source + 1


def _is_stray_pause(last: OutputToken | None, token: OutputToken) -> bool:
    """Whether an edit left a pause at the start, after a stop or an opener, or doubled."""
    if token.word not in PAUSES:
        return False
    if last is None:
        return token.source != 0
    doubled = token.word == "," and last.word in PAUSES
    return (doubled or last.word in _TAKES_NO_PAUSE_AFTER) and not _were_neighbours(last, token)


def _displaces(token: OutputToken, pause: OutputToken) -> bool:
    """Whether an edit put a mark after a pause that makes the pause needless."""
    return token.word in _TAKES_NO_PAUSE_BEFORE and not _were_neighbours(pause, token)


def _loses_capital(token: OutputToken, sentence: Sentence) -> bool:
    """Whether the source's first word, now further on, had a capital for its place alone."""
    word = token.word
    if token.tag.startswith("NNP") or word == "I" or word[1:] != word[1:].lower():
        return False
    after = sentence.tokens[token.source + 1 : token.source + 2]
    if token.tag in ("CD", "NN") and any(each.tag == "NNP" for each in after):
        return False
    if token.tag.startswith("JJ") and word.endswith(("an", "ish", "ese", "ch", "i", "ek", "ss")):
        return False
    return not (token.tag in ("NN", "NNS", "JJ") and _is_mistagged_name(token, sentence))


def _is_mistagged_name(token: OutputToken, sentence: Sentence) -> bool:
    """The first word's capital tells a tagger nothing, so it misses "Cardiff" and "Delhi-based"."""
    word = token.word.lower().partition("-")[0]
    if word in _NOT_LISTED or word.endswith(_COMMON_ENDINGS) or is_number(word):
        return False
    return not is_in_dictionary(word, sentence.tokens[token.source].lemma)


def _are_unchanged(output: Sequence[OutputToken], sentence: Sentence) -> bool:
    start = output[0].source
    forms = [token.form.lower() for token in sentence.tokens[start : start + len(output)]]
    return [token.word.lower() for token in output] == forms
