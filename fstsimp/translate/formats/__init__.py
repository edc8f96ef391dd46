"""Other decoders' files: rule tables, whole systems, lattices and n-best lists."""

from fstsimp.translate.formats.cdec import import_cdec
from fstsimp.translate.formats.joshua import import_joshua, joshua_offset
from fstsimp.translate.formats.lattices import read_lattices
from fstsimp.translate.formats.moses import import_moses
from fstsimp.translate.formats.nbest import Entry, NBestList, format_nbest, read_nbest
from fstsimp.translate.formats.plf import parse_plf, read_plf, to_lattice
from fstsimp.translate.formats.rules import read_rules, write_rules

__all__ = [
    "Entry",
    "NBestList",
    "format_nbest",
    "import_cdec",
    "import_joshua",
    "import_moses",
    "joshua_offset",
    "parse_plf",
    "read_lattices",
    "read_nbest",
    "read_plf",
    "read_rules",
    "to_lattice",
    "write_rules",
]
