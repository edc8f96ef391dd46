"""Sentence alignment of documents with their simplified versions, as shortest paths."""

from fstsimp.align.aligner import METHODS, align
from fstsimp.align.documents import Alignment, Document, DocumentPair, Group, Link

__all__ = ["METHODS", "Alignment", "Document", "DocumentPair", "Group", "Link", "align"]
