"""Syntax: Universal Dependencies sentences and constituency trees, from parsers or files."""

from fstsimp.syntax.cache import iter_cached, parse_cached
from fstsimp.syntax.conllu import read_conllu, to_conllu, write_conllu
from fstsimp.syntax.loading import load_parser
from fstsimp.syntax.parser import Parser
from fstsimp.syntax.projection import project
from fstsimp.syntax.sentence import Sentence, Token
from fstsimp.syntax.tree import Tree, read_trees

__all__ = [
    "Parser",
    "Sentence",
    "Token",
    "Tree",
    "iter_cached",
    "load_parser",
    "parse_cached",
    "project",
    "read_conllu",
    "read_trees",
    "to_conllu",
    "write_conllu",
]
