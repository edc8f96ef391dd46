"""The forms of English words."""

import re
from collections.abc import Sequence
from functools import lru_cache

from fstsimp.english.dictionary import is_lemma, listed_form

INFLECTED_TAGS = ("VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "NN", "NNS", "JJR", "JJS")
# Where the dictionary's first choice is rare, or belongs to one dialect.
_PREFERRED = {
    ("get", "VBN"): "got",
    ("show", "VBN"): "shown",
    ("person", "NNS"): "people",
    ("be", "VBP"): "are",
    ("be", "VBD"): "was",
    ("quit", "VBN"): "quit",
    ("blend", "VBN"): "blended",
    ("weave", "VBD"): "wove",
    ("redo", "VBN"): "redone",
    ("redo", "VBZ"): "redoes",
    ("wake", "VBN"): "woken",
    ("wake", "VBD"): "woke",
    ("light", "VBN"): "lit",
    ("light", "VBD"): "lit",
}
_PLAIN_ENDING = re.compile(r"(nt|st|ct|rt|ck|nk|rk|rm|mp)$")
_CASES = {"i": "me", "we": "us", "he": "him", "she": "her", "they": "them", "who": "whom"}
_SUBJECT_FORMS = {object_: subject for subject, object_ in _CASES.items()}
_CLOSED = {
    ("VB", "AUX"): "be do have",
    ("VBZ", "AUX"): "is",
    ("VBD", "AUX"): "was",
    ("VBD", "VERB"): "happened",
    ("MD", "AUX"): "can could may might must should will would",
    ("DT", "DET"): "the a an this these that those some",
    ("PRP", "PRON"): "it they he she we you I",
    ("CC", "CCONJ"): "and but or",
    ("IN", "ADP"): "of in on at by for from with as because about after before into like than",
    ("TO", "PART"): "to",
    ("RP", "ADP"): "up out off down",
    ("RB", "ADV"): "not so then also there still",
    (",", "PUNCT"): ",",
    (":", "PUNCT"): ": ;",
}
_CLOSED_TAGS = {word: tags for tags, listed in _CLOSED.items() for word in listed.split()}
_UNIVERSAL = {"VERB": "VB", "NOUN": "NN", "ADJ": "JJ", "ADV": "RB", "ADP": "IN", "PROPN": "NNP"}
_BY_RELATION = {"amod": "ADJ", "advmod": "ADV", "case": "ADP", "mark": "ADP", "xcomp": "VERB"}


@lru_cache(maxsize=20_000)
def inflect(lemma: str, tag: str) -> str | None:
    """A lemma's form for a Penn Treebank tag, or None if it has none."""
    if (lemma, tag) in _PREFERRED:
        return _PREFERRED[lemma, tag]
    if tag in ("VB", "VBP", "NN"):
        return lemma
    if lemma.islower() and tag in INFLECTED_TAGS:
        form = listed_form(lemma, tag)
        if form or tag.startswith("JJ"):
            return form
        if _PLAIN_ENDING.search(lemma):  # the library would import spaCy and torch, if installed
            return lemma + {"VBD": "ed", "VBN": "ed", "VBG": "ing"}.get(tag, "s")
    from lemminflect import getInflection

    forms = getInflection(lemma, tag, inflect_oov=not tag.startswith("JJ"))
    return str(forms[0]) if forms else None


def is_in_dictionary(*forms: str) -> bool:
    """Whether one of these is a common word. Few names are."""
    return any(is_lemma(form.lower()) for form in forms)


def conjugate_be(past: bool, person: str) -> tuple[str, str]:
    """The form and tag of "be" for the "first" or "third" person singular, or the "plural"."""
    if past:
        return "were" if person == "plural" else "was", "VBD"
    return {"first": ("am", "VBP"), "third": ("is", "VBZ"), "plural": ("are", "VBP")}[person]


def pronoun_case(form: str, case: str) -> str:
    word = (_SUBJECT_FORMS if case == "subject" else _CASES).get(form.lower(), form)
    return "I" if word == "i" else word


def guess_tags(word: str, given: Sequence[str], relation: str) -> tuple[str, str]:
    """The Treebank and universal tags of a word that a rule writes."""
    if not given and word in _CLOSED_TAGS:
        return _CLOSED_TAGS[word]
    tag = given[0] if given else _BY_RELATION.get(relation, "NOUN")
    if tag in _UNIVERSAL:
        return _UNIVERSAL[tag], tag
    return tag, next((upos for upos, base in _UNIVERSAL.items() if tag[:2] == base), "X")
