"""What the importers of whole systems share."""

import math
import re
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path

from fstsimp.errors import FstsimpWarning, InputError, display_name
from fstsimp.lm import LanguageModel
from fstsimp.text.reading import StrPath
from fstsimp.translate.formats.fields import number, quote, warn_skipped
from fstsimp.translate.grammar import Grammar
from fstsimp.tuning import LogLinear

LOG10_E = math.log10(math.e)  # turns nats to log10; Joshua and cdec also charge it for a word
UNKNOWN_COST = 100.0  # what Joshua and Moses charge for an unknown word, before its weight
SUPPLIED = ("lm", "words", "source_words", "glue", "unknown")


def parse_weight(text: str) -> tuple[str, float]:
    """Read "name value" or "name=value"."""
    fields = text.split() if len(text.split()) > 1 else text.rsplit("=", 1)
    if len(fields) == 3 and fields[1] == "=":
        del fields[1]
    if len(fields) != 2 or not fields[0].rstrip("="):
        raise InputError(f"expected a feature's name and its weight, not {quote(text)}")
    return fields[0].removesuffix("="), number(fields[1])


def span_limit(text: str) -> int:
    if not re.fullmatch("[1-9][0-9]{0,5}", text):
        raise InputError(f"expected the longest span as a number of words, not {quote(text)}")
    return int(text)


def system_weights(
    grammar: Grammar, own: Mapping[str, float], supplied: Mapping[str, float]
) -> dict[str, LogLinear]:
    """A model's weights, from those of its `own` features and those that the decoder supplies."""
    weights = dict.fromkeys(grammar.names, 0.0) | dict(own)
    for name in SUPPLIED:
        if name in weights:
            raise InputError(f"the decoder has its own feature {name!r}: give this another name")
    # Adding zero turns -0.0 into 0.0.
    return {"hiero": LogLinear({name: w + 0.0 for name, w in {**weights, **supplied}.items()})}


def open_lm(lm: StrPath | LanguageModel | None) -> LanguageModel | None:
    return lm if lm is None or isinstance(lm, LanguageModel) else LanguageModel.load(lm)


def warn_unweighted(grammar: Grammar, given: Mapping[str, float], path: StrPath) -> None:
    """Such weights most likely belong to another table, or name its features in another way."""
    if grammar.names and given.keys().isdisjoint(grammar.names):
        names = ", ".join(grammar.names[:3]) + ", ..." * (len(grammar.names) > 3)
        message = (
            f"{display_name(path)}: no weight names a feature of the table ({names}), "
            "so its rules all cost nothing"
        )
        warnings.warn(message, FstsimpWarning, 3)


def warn_unused(names: Iterable[str], path: StrPath) -> None:
    warn_skipped(path, "the model is built without {}, so scores will differ", names)


def warn_unread(names: Iterable[str], path: StrPath) -> None:
    warn_skipped(path, "these settings are passed over: {}", names)


def named_file(configuration: StrPath, name: str) -> Path:
    """A file that a configuration names, from its own folder."""
    if not name or "\0" in name:
        raise InputError("expected the name of a file")
    return Path(configuration).parent / name


def same_name(first: StrPath, second: StrPath) -> bool:
    """Whether two paths end alike. A system has often been moved or unzipped since it was made."""
    return Path(first).name.removesuffix(".gz") == Path(second).name.removesuffix(".gz")
