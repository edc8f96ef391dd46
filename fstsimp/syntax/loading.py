"""Parsers by name."""

import warnings
from functools import lru_cache
from importlib import util

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.syntax.parser import Parser

_SPACY_MODEL = "en_core_web_sm"


def load_parser(name: str = "builtin") -> Parser:
    """Find a parser by name. Its weights are read at first use, once in each process.

    Args:
        name: "builtin", "builtin:FILE", "spacy:MODEL_OR_PATH" or "stanza:MODEL_FOLDER". Plain
            "spacy" is an installed ``en_core_web_sm``, or else "builtin" with one warning.

    Returns:
        The parser.

    Raises:
        InputError: The name is unknown, or its model is missing.
        MissingExtraError: The parser's library is not installed.
    """
    return _load(_plain_spacy() if name in ("spacy", "spacy:") else name)


@lru_cache(maxsize=1)
def _plain_spacy() -> str:
    if util.find_spec("spacy") and util.find_spec(_SPACY_MODEL):
        return f"spacy:{_SPACY_MODEL}"
    message = f"spaCy's {_SPACY_MODEL} is not installed, so the bundled parser is used instead"
    warnings.warn(message, FstsimpWarning, stacklevel=3)
    return "builtin"


@lru_cache(maxsize=4)
def _load(name: str) -> Parser:
    kind, _, model = name.partition(":")
    if kind == "builtin":
        from fstsimp.syntax.builtin.parser import BuiltinParser

        return BuiltinParser(model or None)
    if kind == "spacy":
        from fstsimp.syntax.spacy_parser import SpacyParser

        return SpacyParser(model)
    if kind == "stanza" and model:
        from fstsimp.syntax.stanza_parser import StanzaParser

        return StanzaParser(model)
    raise InputError(
        f"unknown parser '{name}': use builtin, builtin:FILE, spacy, spacy:MODEL_OR_PATH or "
        "stanza:MODEL_FOLDER"
    )
