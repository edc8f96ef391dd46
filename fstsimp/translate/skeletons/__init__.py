"""Source skeletons (Hasler et al. 2017, section 3): marked, read from a file, or learned."""

from fstsimp.translate.skeletons.reading import read_skeletons
from fstsimp.translate.skeletons.skeleton import Skeleton
from fstsimp.translate.skeletons.summary import Summary, summarise

__all__ = ["Skeleton", "Summary", "read_skeletons", "summarise"]
