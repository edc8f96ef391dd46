"""Finding the prose in a file, and writing edits back so that all else stays as it was.

``read_document`` gives a ``Document``, which a ``Simplifier`` takes in place of a string.
"""

from fstsimp.documents.document import Change, Document
from fstsimp.documents.formats import FORMATS, read_document

__all__ = ["FORMATS", "Change", "Document", "read_document"]
