"""The prose of a file, by its path."""

from fstsimp.documents.formats import WORD, by_name, checked, read_document
from fstsimp.errors import located
from fstsimp.text.reading import StrPath, read_text


def read_prose(path: StrPath, input_format: str | None = None) -> str:
    """Read the prose of a file in any format, Word's too.

    Args:
        path: The file, or "-" for standard input.
        input_format: One of ``FORMATS``, or "docx". By default, the file's name or its first lines
            tell it.

    Returns:
        The prose without its markup, with a blank line after each paragraph. A Word file gives all
        its text and notes, with any tracked changes accepted. Other formats give the text that
        ``simplify`` would read, which leaves out headings and code.

    Raises:
        InputError: The file cannot be read, or the format is unknown.
    """
    name = checked(input_format) or by_name(str(path))
    if name == WORD:
        from fstsimp.documents.word import WordFile

        return WordFile(path).text()
    with located(path):
        return read_document(read_text(path), name).text
