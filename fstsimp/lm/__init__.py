"""N-gram language models: ``estimate`` writes ARPA text, and ``LanguageModel`` queries it."""

from fstsimp.lm.kneser_ney import estimate
from fstsimp.lm.model import LanguageModel

__all__ = ["LanguageModel", "estimate"]
