"""Source skeletons (Hasler et al. 2017, section 3): marked, read from a file, or learned."""

from typing import TYPE_CHECKING, Any

from fstsimp.translate.skeletons.reading import read_skeletons
from fstsimp.translate.skeletons.skeleton import Skeleton
from fstsimp.translate.skeletons.summary import Summary, summarise

if TYPE_CHECKING:
    from fstsimp.translate.skeletons.compressor import Compressor

__all__ = ["Compressor", "Skeleton", "Summary", "read_skeletons", "summarise"]


def __getattr__(name: str) -> Any:
    if name == "Compressor":  # It brings OpenFst and the parser, which the rest does not need.
        from fstsimp.translate.skeletons.compressor import Compressor

        return Compressor
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
