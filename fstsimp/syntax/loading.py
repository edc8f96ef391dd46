"""Parsers by name."""

from functools import lru_cache

from fstsimp.errors import InputError
from fstsimp.syntax.parser import Parser
from fstsimp.syntax.spacy_parser import SpacyParser


def load_parser(name: str = "spacy") -> Parser:
    """The parser "spacy", "spacy:MODEL_OR_PATH" or "stanza:MODEL_FOLDER".

    Its weights are read at first use, once in each process.
    """
    return _load(name)


@lru_cache(maxsize=4)
def _load(name: str) -> Parser:
    kind, _, model = name.partition(":")
    if kind == "spacy":
        return SpacyParser(model or None)
    if kind == "stanza" and model:
        from fstsimp.syntax.stanza_parser import StanzaParser

        return StanzaParser(model)
    raise InputError(
        f"unknown parser '{name}': use spacy, spacy:MODEL_OR_PATH or stanza:MODEL_FOLDER"
    )
