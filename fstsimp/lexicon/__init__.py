"""Hard words and their plain replacements: an editable table, compiled to a transducer."""

from fstsimp.lexicon.lexicon import Lexicon
from fstsimp.lexicon.table import Entry

__all__ = ["Entry", "Lexicon"]
