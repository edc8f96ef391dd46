"""Lemmas, by the longest known ending of a word with its tag."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from os.path import commonprefix

from fstsimp.syntax import english
from fstsimp.syntax.sentence import Sentence
from fstsimp.syntax.words import plain_spelling

Edit = tuple[int, str]  # cut so many letters from the end, and add these
_WHOLE = " "  # an ending that starts with this is a whole word
_LONGEST_ENDING = 7
_MISTAKEN_FOR = {"VBD": "VBN", "VBN": "VBD"}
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
    if not last.isalpha():  # "1990s"
        return lower
    if tag == "NNS" and word[-1] == "s" and word[:-1].isupper():  # "MRIs"
        return lower[:-1]
    cut, added = edits.get(_WHOLE + last) or _by_ending(last, edits)
    return prefix + hyphen + last[: len(last) - cut] + added


def learn_endings(sentences: Iterable[Sentence]) -> dict[str, dict[str, Edit]]:
    """For each tag, the endings and words that give every lemma of a treebank and a dictionary."""
    seen: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for sentence in sentences:
        for token in sentence.tokens:
            if token.tag not in english.UNINFLECTED_TAGS:
                seen[token.tag, plain_spelling(token.form).lower()][token.lemma.lower()] += 1
    best = {key: counts.most_common(1)[0][0] for key, counts in seen.items()}
    for (tag, word), lemmas in _dictionary({tag for tag, _ in seen}).items():
        # A treebank has slips, so it only chooses among the dictionary's lemmas.
        counts = seen[tag, word]
        best[tag, word] = max(lemmas, key=lambda it: (counts[it] > 0, it != word, counts[it]))
    for (tag, word), lemma in list(best.items()):
        if tag in _MISTAKEN_FOR:
            best.setdefault((_MISTAKEN_FOR[tag], word), lemma)
    edits: dict[str, dict[str, Edit]] = defaultdict(dict)
    for (tag, word), lemma in sorted(best.items()):
        if word.isalpha():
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


def _dictionary(tags: set[str]) -> dict[tuple[str, str], list[str]]:
    """LemmInflect's lemmas by tag and word, commonest first. It has many medical words."""
    lemmas: dict[tuple[str, str], list[str]] = defaultdict(list)
    if tags.isdisjoint(english.INFLECTED_TAGS):
        return lemmas
    from lemminflect import getAllInflections
    from wordfreq import iter_wordlist

    in_use = dict.fromkeys(iter_wordlist("en"))  # forms that nobody writes would teach bad endings
    for lemma in in_use:
        forms = getAllInflections(lemma)
        forms.setdefault("VBN", forms.get("VBD", ()))
        for tag in tags.intersection(forms):
            for form in filter(in_use.__contains__, forms[tag]):
                # It lists a mass noun as its own plural, which says nothing about endings.
                if form != lemma or tag != "NNS" or form.endswith("s"):
                    lemmas[tag, form].append(lemma)
    return lemmas
