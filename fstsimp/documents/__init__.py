"""Finding the prose in a file, and writing edits back so that all else stays as it was.

``read_document`` gives a ``Document``, which a ``Simplifier`` takes in place of a string.
``WordFile`` gives one for each paragraph of a .docx, and ``read_prose`` the words of any file.
"""

from typing import TYPE_CHECKING

from fstsimp.documents.document import Change, Document
from fstsimp.documents.files import read_prose
from fstsimp.documents.formats import FORMATS, read_document
from fstsimp.lazy import lazy_names

if TYPE_CHECKING:
    from fstsimp.documents.word import WordFile

__all__ = ["FORMATS", "Change", "Document", "WordFile", "read_document", "read_prose"]

__getattr__ = lazy_names(__name__, {"WordFile": "word"})
