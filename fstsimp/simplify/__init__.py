"""The simplifier: load or train a model, and apply it to text."""

from typing import TYPE_CHECKING

from fstsimp.lazy import lazy_names
from fstsimp.simplify.proposals import NewWord, Proposal
from fstsimp.simplify.result import Edit, Result, apply_edits
from fstsimp.simplify.simplifier import Simplifier
from fstsimp.simplify.sources import EditSource, ParsedSentence

if TYPE_CHECKING:
    from fstsimp.simplify.corpus import Corpus
    from fstsimp.simplify.review.page import review_page
    from fstsimp.simplify.training import train

__all__ = [
    "Corpus",
    "Edit",
    "EditSource",
    "NewWord",
    "ParsedSentence",
    "Proposal",
    "Result",
    "Simplifier",
    "apply_edits",
    "review_page",
    "train",
]

__getattr__ = lazy_names(
    __name__, {"Corpus": "corpus", "review_page": "review.page", "train": "training"}
)
