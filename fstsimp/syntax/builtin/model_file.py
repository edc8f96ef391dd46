"""A trained parser's one file: a stamp, a line of JSON, and the network in ONNX."""

import hashlib
import json
import re
from dataclasses import dataclass, fields
from os import PathLike

from fstsimp.errors import InputError
from fstsimp.text import atomic_path

VERSION = 1
MALFORMED = "the parser has a sound checksum but a malformed part: train it again"

_Path = str | PathLike[str]
_STAMP = re.compile(rb"fstsimp-parser version=(\d{1,9}) (?:sha256=([0-9a-f]{64})\n)?")
_STAMP_WITHIN = 200


@dataclass(repr=False)
class ParserModel:
    """Everything that parsing needs."""

    credit: str
    tags: list[tuple[str, str]]  # universal and Treebank
    relations: list[str]
    tokenizer: str  # as the tokenizers library stores one
    window: int  # the most pieces that the encoder reads at once
    lemmas: dict[str, dict[str, tuple[int, str]]]
    calibration: tuple[float, float]  # slope and intercept, on the log odds of an arc
    network: bytes

    def write(self, path: _Path) -> None:
        """Write atomically. Equal content gives equal bytes."""
        settings = {field.name: getattr(self, field.name) for field in fields(self)[:-1]}
        body = json.dumps(settings, separators=(",", ":"), ensure_ascii=False).encode()
        body += b"\n" + self.network
        stamp = f"fstsimp-parser version={VERSION} sha256={hashlib.sha256(body).hexdigest()}\n"
        with atomic_path(path) as temporary:
            temporary.write_bytes(stamp.encode() + body)

    @classmethod
    def read(cls, path: _Path) -> "ParserModel":
        """Read and verify a file.

        Raises:
            InputError: It is missing, damaged, too new or not a parser.
        """
        checksum = read_checksum(path)
        with open(path, "rb") as file:
            file.readline()
            settings, network = file.readline(), file.read()
        digest = hashlib.sha256(settings)
        digest.update(network)
        if digest.hexdigest() != checksum:
            raise InputError("the parser is damaged or cut short: its checksum is wrong", path)
        try:
            return cls(**json.loads(settings), network=network)
        except (ValueError, TypeError, RecursionError):
            raise InputError(MALFORMED, path) from None


def read_checksum(path: _Path) -> str:
    """The checksum that a parser's file claims, without reading the rest of it."""
    try:
        with open(path, "rb") as file:
            stamp = _STAMP.match(file.readline(_STAMP_WITHIN))
    except OSError as error:
        raise InputError(f"cannot read the parser: {error.strerror}", path) from None
    if stamp and int(stamp[1]) > VERSION:
        cause = f"this parser has format version {int(stamp[1])}, and needs a newer fstsimp"
        raise InputError(cause, path)
    if not stamp or not stamp[2]:
        raise InputError("not a parser from fstsimp train-parser", path)
    return stamp[2].decode()
