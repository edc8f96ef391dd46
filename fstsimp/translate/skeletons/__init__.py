"""Source skeletons (Hasler et al. 2017, section 3): marked, read from a file, or learned."""

from typing import TYPE_CHECKING

from fstsimp.lazy import lazy_names
from fstsimp.translate.skeletons.reading import read_skeletons
from fstsimp.translate.skeletons.skeleton import Skeleton
from fstsimp.translate.skeletons.summary import Summary, summarise

if TYPE_CHECKING:
    from fstsimp.translate.skeletons.compressor import Compressor

__all__ = ["Compressor", "Skeleton", "Summary", "read_skeletons", "summarise"]

# The compressor brings OpenFst and the parser, which the rest does not need.
__getattr__ = lazy_names(__name__, {"Compressor": "compressor"})
