"""Look-ups in the word lists of LemmInflect and wordfreq, which do not import those libraries.

Importing them takes half a second, and LemmInflect also imports spaCy and torch wherever those
are installed. Callers turn to the libraries only for words that need their rules.
"""

import gzip
from functools import cache
from importlib.util import find_spec
from pathlib import Path

# The tags of the forms that follow a lemma and its category, on each line.
_COLUMNS = {
    "noun": ("NNS",),
    "adj": ("JJR", "JJS"),
    "adv": ("RBR", "RBS"),
    "verb": ("VBD", "VBN", "VBG", "VBZ"),
}
# LemmInflect has these in its code, and they replace whatever its list says.
_AUXILIARIES = {
    "be": {"VBD": "was", "VBG": "being", "VBN": "been", "VBZ": "is"},
    "can": {"VBD": "could"},
    "dare": {},
    "may": {"VBD": "might"},
    "must": {"VBD": "must"},
    "ought": {"VBD": "ought"},
    "shall": {"VBD": "should"},
    "will": {"VBD": "would"},
}
_STAND_INS = {"VBD": "VBN", "VBN": "VBD", "JJR": "RBR", "JJS": "RBS", "RBR": "JJR", "RBS": "JJS"}


def is_lemma(word: str) -> bool:
    """Whether LemmInflect lists this lower-case word."""
    return word in _entries() or word in _overrides() or word in _AUXILIARIES


def categories(lemma: str) -> set[str]:
    """Which of noun, verb, adj and adv LemmInflect lists a lower-case lemma as."""
    return {entry.partition(",")[0] for entry in _entries().get(lemma, "").split()}


def listed_form(lemma: str, tag: str) -> str | None:
    """LemmInflect's first spelling of a lower-case lemma's inflected form, if it lists one."""
    forms = {}
    for entry in _entries().get(lemma, "").split():
        category, *columns = entry.split(",")
        for name, spellings in zip(_COLUMNS.get(category, ()), columns, strict=False):
            if spellings:
                forms[name] = spellings.partition("/")[0].lower()
    forms = _AUXILIARIES.get(lemma, forms) | _overrides().get(lemma, {})
    return forms.get(tag) or forms.get(_STAND_INS.get(tag, tag))


def listed_zipf(word: str) -> float:
    """wordfreq's Zipf value for a word of the letters a to z, from its small English list."""
    return _zipfs().get(word, 0.0)


@cache
def _entries() -> dict[str, str]:
    """Each lemma's lines, unparsed."""
    entries: dict[str, str] = {}
    packed = _data_file("lemminflect", "resources/infl_lu.csv.gz").read_bytes()
    for line in gzip.decompress(packed).decode().splitlines():
        lemma, _, entry = line.partition(",")
        entries[lemma] = f"{entries[lemma]} {entry}" if lemma in entries else entry
    return entries


@cache
def _overrides() -> dict[str, dict[str, str]]:
    overrides: dict[str, dict[str, str]] = {}
    for line in _data_file("lemminflect", "resources/infl_overrides.csv").read_text().splitlines():
        if line.strip() and not line.startswith("#"):
            lemma, tag, form = line.strip().split(",")
            overrides.setdefault(lemma, {})[tag] = form.lower()
    return overrides


@cache
def _zipfs() -> dict[str, float]:
    import msgpack

    packed = _data_file("wordfreq", "data/small_en.msgpack.gz").read_bytes()
    _, *bands = msgpack.unpackb(gzip.decompress(packed))  # each is a hundredth rarer than the last
    return {word: (900 - rank) / 100 for rank, band in enumerate(bands) for word in band}


def _data_file(package: str, name: str) -> Path:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"No module named {package!r}", name=package)
    return Path(spec.origin).parent / name
