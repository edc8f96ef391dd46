"""Reading the candidates of an n-best list in Moses form."""

import re
from os import PathLike

from fstsimp.errors import InputError
from fstsimp.text import iter_lines


def read_nbest(path: str | PathLike[str], sentence_count: int) -> list[list[str]]:
    """The texts for each sentence, from lines of ``index ||| text ||| features ||| cost``."""
    nbests: list[list[str]] = [[] for _ in range(sentence_count)]
    for number, line in enumerate(iter_lines(path), 1):
        if not line.strip():
            continue
        index, *fields = line.split("|||")
        if not fields or not re.fullmatch(r"[0-9]{1,18}", index := index.strip()):
            raise InputError("expected 'index ||| text ||| features ||| cost'", path, number)
        if int(index) >= sentence_count:
            cause = f"index {int(index)} is too high for {sentence_count} sentences counted from 0"
            raise InputError(cause, path, number)
        nbests[int(index)].append(_text(fields))
    if [] in nbests:
        cause = f"no candidate for sentence {nbests.index([])} of {sentence_count}, counted from 0"
        raise InputError(cause, path)
    return nbests


def _text(fields: list[str]) -> str:
    # The text may hold ||| itself, and Moses may add alignments after the cost.
    for cost in range(len(fields) - 1, 1, -1):
        try:
            float(fields[cost])
        except ValueError:
            continue
        return "|||".join(fields[: cost - 1]).strip()
    return fields[0].strip()
