"""Reading and writing text files, and finding the sentences in prose."""

from fstsimp.text.pairs import read_pairs, read_parallel
from fstsimp.text.reading import iter_lines, paragraphs, read_lines, read_text
from fstsimp.text.sentences import sentence_spans
from fstsimp.text.writing import atomic_path, cache_dir, write_text

__all__ = [
    "atomic_path",
    "cache_dir",
    "iter_lines",
    "paragraphs",
    "read_lines",
    "read_pairs",
    "read_parallel",
    "read_text",
    "sentence_spans",
    "write_text",
]
