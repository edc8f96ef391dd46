"""What a user may ask of one simplification."""

from dataclasses import dataclass

from fstsimp.errors import InputError

METHODS = ("stsg",)


@dataclass(frozen=True)
class Options:
    method: str = "stsg"
    length: float | None = None  # the wanted words out for each word in
    search: int = 20  # derivations to rerank

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"unknown method {self.method!r}: use {', '.join(METHODS)}")
        if self.length is not None and not 0 < self.length <= 2:
            raise InputError(f"the length ratio must be above 0 and at most 2, not {self.length}")
        if self.search < 1:
            raise InputError(f"the search needs at least 1 derivation, not {self.search}")
