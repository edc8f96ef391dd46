"""Reading document pairs from two files, two folders or JSON Lines."""

import os
import re
import warnings

from fstsimp.align.documents import Document, DocumentPair
from fstsimp.align.folders import file_pairs
from fstsimp.align.jsonl import is_language, read_jsonl
from fstsimp.align.splitting import split_document
from fstsimp.documents import read_prose
from fstsimp.documents.formats import WORD, by_name
from fstsimp.errors import FstsimpWarning, InputError, display_name
from fstsimp.progress import track
from fstsimp.text import read_text
from fstsimp.text.reading import StrPath

_RECORD_START = re.compile(r'\s*\{\s*"(?:id|version|lang|complex|original|simple)"\s*:')


def read_documents(
    original: StrPath,
    simple: StrPath | None = None,
    *,
    lang: str = "en",
    lines: bool | None = None,
) -> list[DocumentPair]:
    """Read document pairs from two text or Word files, two folders or one JSON Lines file.

    Args:
        original: A file or folder of originals, or a JSON Lines file that holds both sides.
        simple: The file or folder of simple versions; None for JSON Lines.
        lang: The language of each pair that does not name its own.
        lines: Whether raw text holds one sentence a line. None decides for each text.

    Returns:
        The pairs, split into paragraphs and sentences.

    Raises:
        InputError: A file is unreadable or malformed, or `lang` is not a language code.
    """
    if not is_language(lang):
        raise InputError(f"{lang!r} is not a language code such as en, de or pt-BR")
    if simple is None:
        if os.path.isdir(original):
            raise InputError("give the folder of simple versions too", original)
        return read_jsonl(original, lang, lines)
    return [
        DocumentPair(name, _read_file(left, lang, lines), _read_file(right, lang, lines), lang)
        for name, left, right in track(
            file_pairs(original, simple), "Reading", unit="document pairs"
        )
    ]


def _read_file(path: StrPath, lang: str, lines: bool | None) -> Document:
    is_word = by_name(os.fspath(path)) == WORD
    text = read_prose(path) if is_word else read_text(path)
    if _RECORD_START.match(text):
        cause = "this is JSON Lines, which holds both sides; give one such file alone"
        raise InputError(cause, display_name(path))
    document = split_document(text, lang, lines=False if is_word and lines is None else lines)
    if not document.sentences:
        warnings.warn(f"{display_name(path)}: the document is empty", FstsimpWarning, stacklevel=2)
    return document
