"""The sentences that `benchmarks.judging` draws from: four domains, and no training pair."""

import hashlib
import re

from benchmarks import DATA
from fstsimp.errors import InputError
from fstsimp.simplify.spacing import detokenise
from fstsimp.syntax.words import unescape
from fstsimp.text import read_lines, read_pairs, read_text, sentence_spans

PER_DOMAIN = 50
SEED = b"four domains"


def letters(text):
    return re.sub(r"-[lr]rb-|\W", "", text.lower())


def wikipedia():
    for line in read_lines(DATA / "simplify" / "wiki.test.src"):
        words = [unescape(word).replace("``", '"').replace("''", '"') for word in line.split()]
        yield detokenise(words)


def news():
    for path in sorted((DATA / "align" / "onestop" / "advanced").iterdir()):
        for line in read_text(path).splitlines():
            yield from (line[start:end] for start, end in sentence_spans(line))
    yield from read_lines(DATA / "translate" / "news.en-de.test.src")


def raw(*names):
    """Lines 1, 3, 5 and so on. The even ones are for writing rules, so a repeat of one is out."""
    for name in names:
        lines = read_lines(DATA / "raw" / f"{name}.txt")
        studied = set(map(letters, lines[1::2]))
        yield from (line for line in lines[::2] if letters(line) not in studied)


def is_whole_sentence(text):
    return (
        10 <= len(text.split()) <= 60
        and re.fullmatch(r"[\"“]?[A-Z].*[.!?][\"”]?", text) is not None
        and len(sentence_spans(text)) == 1
    )


def pools():
    """Yield (domain, sentences a draw, shuffled sentences) for each source of text."""
    half = PER_DOMAIN // 2
    official = raw("regulations", "regulator_guidance", "staff_guidance", "statutes")
    sources = [
        ("wikipedia", PER_DOMAIN, wikipedia()),
        ("news", PER_DOMAIN, news()),
        ("medical", half, read_lines(DATA / "simplify" / "plaba.dev.src")),
        ("medical", half, raw("patient_information")),
        ("government", half, read_lines(DATA / "simplify" / "simpa.dev.src")),
        ("government", half, official),
    ]
    pairs = read_pairs(sorted((DATA / "simplify").glob("*.train.tsv.gz")))
    seen = {letters(text) for pair in pairs for text in pair}
    for domain, size, texts in sources:
        fresh = {letters(text): text for text in map(str.strip, texts) if is_whole_sentence(text)}
        # Ordered by hash, so that one sentence more or less does not deal every draw anew.
        keys = sorted(fresh.keys() - seen, key=lambda k: hashlib.sha1(SEED + k.encode()).digest())
        seen.update(keys)
        yield domain, size, [fresh[key] for key in keys]


def draw(number):
    """The (domain, sentence) pairs of one draw, counted from 1."""
    found = list(pools())
    last = min(len(pool) // size for _, size, pool in found)
    if not 1 <= number <= last:
        raise InputError(f"the data holds draws 1 to {last}, not {number}")
    return [
        (domain, text)
        for domain, size, pool in found
        for text in pool[size * (number - 1) : size * number]
    ]
