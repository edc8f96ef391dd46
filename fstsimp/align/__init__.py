"""Sentence alignment of documents with their simplified versions, as shortest paths."""

from fstsimp.align.aligner import METHODS, align
from fstsimp.align.alignment import Alignment
from fstsimp.align.documents import Document, DocumentPair, Group, Link
from fstsimp.align.jsonl import read_gold
from fstsimp.align.reading import read_documents
from fstsimp.align.scoring import score_links
from fstsimp.align.writing import write_alignments

__all__ = [
    "METHODS",
    "Alignment",
    "Document",
    "DocumentPair",
    "Group",
    "Link",
    "align",
    "read_documents",
    "read_gold",
    "score_links",
    "write_alignments",
]
