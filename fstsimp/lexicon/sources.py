"""Read the word data that a lexicon is built from: WordNet, ratings and plain-language lists.

Each is a gzipped table with a header line, in one folder. Any of them may be missing.
"""

import gzip
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from fstsimp.errors import InputError

Headword = tuple[str, str]  # a lemma or a phrase, and its part of speech
_WORDNET_PARTS = {"n": "noun", "v": "verb", "a": "adj", "s": "adj", "r": "adv"}
_PLAIN_LISTS = ("plainlanguage_gov", "retext_simplify", "cdc_thesaurus")
_LEVELS = {"A1": 1, "A2": 2, "B1": 3, "B2": 4, "C1": 5, "C2": 6}
_PHRASE = re.compile(r"[a-z]+([ '-][a-z]+){0,5}")


@dataclass(frozen=True)
class Sense:
    """A WordNet synset: its words, the ids of its hypernyms and like senses, and its gloss."""

    members: list[str]
    related: list[str]
    definition: str


@dataclass
class WordData:
    """What is known about words apart from any text."""

    senses: dict[Headword, list[str]] = field(default_factory=dict)  # commonest first
    synsets: dict[str, Sense] = field(default_factory=dict)
    plain: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    ratings: dict[str, float] = field(default_factory=dict)  # from 1, very easy, to 6
    levels: dict[str, int] = field(default_factory=dict)  # from 1, CEFR A1, to 6
    definitions: dict[str, str] = field(default_factory=dict)  # of medical terms

    @classmethod
    def read(cls, folder: Path) -> "WordData":
        """Read whichever tables a folder holds.

        Raises:
            InputError: There is no such folder, or a table is damaged.
        """
        if not folder.is_dir():
            raise InputError("no such folder of word data", str(folder))
        data = cls()
        for key, members, related, gloss in _rows(folder, "wordnet.synsets", 4):
            data.synsets[key] = Sense(members.split("|"), related.split("|"), gloss)
        for lemma, part, keys in _rows(folder, "wordnet.senses", 3):
            known = [key for key in keys.split("|") if key in data.synsets]
            if part in _WORDNET_PARTS and any(lemma in data.synsets[k].members for k in known):
                data.senses.setdefault((lemma, _WORDNET_PARTS[part]), []).extend(known)
        for name in _PLAIN_LISTS:
            for term, plain in _rows(folder, name, 2):
                if is_phrase(term.lower()):
                    data.plain[term.lower()] += filter(is_phrase, plain.lower().split("|"))
        for word, score in _rows(folder, "word_complexity_lexicon", 2):
            if word.islower() and re.fullmatch(r"\d(\.\d*)?", score):
                data.ratings[word] = float(score)
        for name in ("cefrj", "octanove_c1c2"):
            for spellings, _, level in _rows(folder, name, 3):
                for word in spellings.split("/"):
                    data.levels[word] = min(data.levels.get(word, 6), _LEVELS.get(level, 6))
        data.definitions = {row[0]: row[1] for row in _rows(folder, "nci_dictionary", 2)}
        return data


def is_phrase(text: str) -> bool:
    """Whether this is one to six lower-case words, and so no name, number or comment."""
    return bool(_PHRASE.fullmatch(text))


def _rows(folder: Path, name: str, columns: int) -> Iterator[list[str]]:
    path = folder / f"{name}.tsv.gz"
    if not path.exists():
        return
    try:
        lines = gzip.decompress(path.read_bytes()).decode("utf-8").split("\n")
    except (OSError, EOFError, UnicodeDecodeError) as error:
        raise InputError(f"not a gzipped UTF-8 table: {error}", str(path)) from None
    for number, line in enumerate(lines[1:], 2):
        cells = line.rstrip("\r").split("\t")
        if len(cells) >= columns:
            yield cells[:columns]
        elif line.strip():
            raise InputError(f"expected {columns} columns", str(path), number)
