"""From raw text to paragraphs of sentences, however the text was laid out."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from fstsimp.align.documents import Document
from fstsimp.text import sentence_spans
from fstsimp.text.accents import composed
from fstsimp.text.lexicon import DANGLING
from fstsimp.text.words import LIGATURES

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u2060\xad\x1a"))
# Text copied from a PDF has a space after a ligature, and a lone ligature is never a word.
_LONE_LIGATURE = re.compile(r"(?<![\w-])([\ufb00-\ufb04]) (?=[a-z])")
_LEVEL_HEADING = re.compile(r"\A\s*(?:advanced|intermediate|elementary)[ \t]*[\r\n]", re.IGNORECASE)
_STOP = re.compile(r"[.!?。！？؟।]")
_FINISHED = re.compile(r"[.!?:…。！？؟।][\s\"'“”’»«)\]」』]*$")
_UNSPACED = "\u3000-\u30ff\u3400-\u9fff\uff00-\uffef"
_TIGHT_BREAK = re.compile(rf"(?<=[^\W\d]-)\n(?=\w)|(?<=[{_UNSPACED}])\n(?=[{_UNSPACED}])")

_NARROWEST_WRAP = 20
_WRAPPED_SHARE = 0.3  # of line breaks, that cut a sentence at the margin
_PROSE_SHARE = 0.1  # of lines, that hold several sentences; fewer are the splitter's own slips


def split_document(text: str, lang: str = "en", *, lines: bool | None = None) -> Document:
    """Find the paragraphs and sentences of `text`.

    With `lines`, each line is a sentence and blank lines part the paragraphs. None assumes so
    unless the text is hard-wrapped or many of its lines hold several sentences.
    """
    blocks = _blocks(_clean(text))
    if not lines:
        width = _wrap_width(blocks)
        paragraphs = [
            _sentences(paragraph, lang)
            for block in blocks
            for paragraph in _paragraphs(block, width, trust_blank_lines=len(blocks) > 2)
        ]
        several = sum(len(sentences) > 1 for sentences in paragraphs)
        if lines is False or width or several > _PROSE_SHARE * len(paragraphs):
            return Document(tuple(paragraphs))
    return Document(tuple(tuple(map(_one_line, block)) for block in blocks))


def _clean(text: str) -> str:
    text = _LONE_LIGATURE.sub(r"\1", text.replace("\xad\n", "").translate(_INVISIBLE))
    return _LEVEL_HEADING.sub("", composed(text.translate(LIGATURES)))


def _blocks(text: str) -> list[list[str]]:
    """The runs of lines between blank lines."""
    lines = map(str.strip, re.split(r"\r\n|[\r\n\u2029]", text))
    return [list(run) for is_text, run in groupby(lines, bool) if is_text]


def _wrap_width(blocks: list[list[str]]) -> int:
    """The column at which the text is hard-wrapped, or 0 if it is not."""
    breaks = [pair for block in blocks for pair in pairwise(block)]
    if not breaks or not any(_STOP.search(line) for block in blocks for line in block):
        return 0  # text without full stops has only its line breaks to mark sentences
    width = sorted(len(line) for line, _ in breaks)[len(breaks) * 9 // 10]
    cuts = sum(_is_full(line, after, width) and not _is_finished(line) for line, after in breaks)
    return width if width >= _NARROWEST_WRAP and cuts >= _WRAPPED_SHARE * len(breaks) else 0


def _is_full(line: str, following: str, width: int) -> bool:
    """Whether the next word would have come near the margin."""
    return len(line) + 1 + min(len(following.split(None, 1)[0]), 30) >= 0.85 * width


def _is_finished(line: str) -> bool:
    return bool(_FINISHED.search(line[-9:]))


def _runs_on(line: str, following: str) -> bool:
    """Whether the words show that this break falls inside a sentence."""
    hangs = line.endswith(",") or line.rsplit(None, 1)[-1] in DANGLING
    return not _is_finished(line) and (hangs or following[0].islower())


def _paragraphs(block: list[str], width: int, trust_blank_lines: bool) -> Iterator[str]:
    """Unwrapped text has a paragraph a line. Wrapped text ends one where a line stops short."""
    start = 0
    for index, (line, following) in enumerate(pairwise(block), 1):
        if _runs_on(line, following):
            continue
        if not width or not trust_blank_lines and not _is_full(line, following, width):
            yield "\n".join(block[start:index])
            start = index
    yield "\n".join(block[start:])


def _sentences(paragraph: str, lang: str) -> tuple[str, ...]:
    return tuple(_one_line(paragraph[start:end]) for start, end in sentence_spans(paragraph, lang))


def _one_line(text: str) -> str:
    return " ".join(_TIGHT_BREAK.sub("", text).split())
