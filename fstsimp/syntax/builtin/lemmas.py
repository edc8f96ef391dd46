"""Lemmas, by the longest known ending of a word with its tag."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from os.path import commonprefix

from fstsimp.syntax import english
from fstsimp.syntax.sentence import Sentence
from fstsimp.syntax.words import plain_spelling

Edit = tuple[int, str]  # cut so many letters from the end, and add these
_WHOLE = " "  # an ending that starts with this is a whole word
_LONGEST_ENDING = 7
_FEWEST_WORDS = 3  # an ending's edit must be right for so many words


def lemma_of(word: str, tag: str, endings: Mapping[str, Mapping[str, Edit]]) -> str:
    """A name is its own lemma. Other lemmas are in lower case, apart from "I"."""
    if tag.startswith("NNP") or tag == "PROPN":
        return word
    lower = word.lower()
    if lower in english.LEMMAS.get(tag, ()):
        return english.LEMMAS[tag][lower]
    edits = endings.get(tag, {})
    prefix, hyphen, last = lower.rpartition("-")  # "co-wrote" inflects as "wrote" does
    cut, added = edits.get(_WHOLE + last) or _by_ending(last, edits)
    return prefix + hyphen + last[: len(last) - cut] + added


def learn_endings(sentences: Iterable[Sentence]) -> dict[str, dict[str, Edit]]:
    """For each tag, the endings and words that give every lemma of a treebank and a dictionary."""
    seen: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for sentence in sentences:
        for token in sentence.tokens:
            if token.tag not in english.UNINFLECTED_TAGS:
                seen[token.tag, plain_spelling(token.form).lower()][token.lemma.lower()] += 1
    for tag, word, lemma in _dictionary({tag for tag, _ in seen}):
        seen[tag, word].setdefault(lemma, 0)
        seen[tag, word][lemma] += 2 if seen[tag, word].total() < 2 else 0  # once may be a slip
    edits: dict[str, dict[str, Edit]] = defaultdict(dict)
    for (tag, word), lemmas in sorted(seen.items()):
        if word.isalpha():
            lemma = lemmas.most_common(1)[0][0]
            shared = len(commonprefix([word, lemma]))
            edits[tag][word] = len(word) - shared, lemma[shared:]
    return {tag: _endings(edits[tag]) for tag in edits}


def _by_ending(word: str, edits: Mapping[str, Edit]) -> Edit:
    for start in range(max(1, len(word) - _LONGEST_ENDING), len(word)):
        if word[start:] in edits:
            return edits[word[start:]]
    return 0, ""


def _endings(words: dict[str, Edit]) -> dict[str, Edit]:
    """Keep an ending, or a whole word, only where shorter endings give another edit."""
    kept: dict[str, Edit] = {}
    for size in range(1, _LONGEST_ENDING + 1):
        votes: dict[str, Counter[Edit]] = defaultdict(Counter)
        for word, edit in words.items():
            if len(word) > size >= edit[0]:
                votes[word[-size:]][edit] += 1
        for ending, counts in votes.items():
            edit, count = counts.most_common(1)[0]
            if count >= _FEWEST_WORDS and count > counts[_by_ending(_WHOLE + ending, kept)]:
                kept[ending] = edit
    return kept | {_WHOLE + w: edit for w, edit in words.items() if _by_ending(w, kept) != edit}


def _dictionary(tags: set[str]) -> Iterator[tuple[str, str, str]]:
    """Tag, word and lemma from LemmInflect, commonest lemma first. It knows medical words."""
    if tags.isdisjoint(english.INFLECTED_TAGS):
        return
    from lemminflect import getAllInflections
    from wordfreq import iter_wordlist

    for lemma in iter_wordlist("en"):
        for tag, forms in getAllInflections(lemma).items():
            if tag in tags:
                # It lists a mass noun as its own plural, which says nothing about endings.
                yield from ((tag, form, lemma) for form in forms if form != lemma or tag != "NNS")
