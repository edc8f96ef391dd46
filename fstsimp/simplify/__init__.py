"""The simplifier: load or train a model, and apply it to text."""

from fstsimp.simplify.corpus import Corpus
from fstsimp.simplify.result import Edit, Result, apply_edits
from fstsimp.simplify.simplifier import Simplifier
from fstsimp.simplify.training import train

__all__ = ["Corpus", "Edit", "Result", "Simplifier", "apply_edits", "train"]
