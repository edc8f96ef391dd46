"""A file of skeletons that goes line by line with its sentences."""

from collections.abc import Sequence
from unicodedata import is_normalized

from fstsimp.errors import InputError, display_name, located
from fstsimp.text.accents import composed
from fstsimp.text.reading import StrPath, read_lines
from fstsimp.translate.skeletons.skeleton import Skeleton, Tokenise


def read_skeletons(
    path: StrPath, sentences: Sequence[Sequence[str]], tokenise: Tokenise = str.split
) -> list[Skeleton]:
    """Read a file that has the kept words of one sentence on each line.

    Args:
        path: The file. Blank lines after the last sentence's are ignored.
        sentences: The tokens of each whole sentence.
        tokenise: Gives the tokens of a line of the file.

    Returns:
        A skeleton for each sentence.

    Raises:
        InputError: The counts differ, or a line is not a subsequence of its sentence.
    """
    lines, name = read_lines(path), display_name(path)
    while len(lines) > len(sentences) and not lines[-1].strip():
        lines.pop()
    if len(lines) != len(sentences):
        raise InputError(
            "the skeletons must go line by line with the sentences, but the counts differ: "
            f"{len(lines)} here, {len(sentences)} in the source",
            name,
        )
    skeletons = []
    for number, (line, tokens) in enumerate(zip(lines, sentences, strict=True), 1):
        if all(is_normalized("NFC", token) for token in tokens):
            line = composed(line)
        with located(name, number):
            skeletons.append(Skeleton.from_subsequence(tokens, _recut(tokenise(line), tokens)))
    return skeletons


def _recut(words: Sequence[str], tokens: Sequence[str]) -> list[str]:
    """Cut full stops as the sentence does: a tokeniser decides that by the next word."""
    known = {token.casefold() for token in tokens}
    result: list[str] = []
    for word in words:
        last = result[-1].casefold() if result else ""
        if word == "." and last not in known and last + "." in known:
            result[-1] += "."
        elif word.casefold() not in known and word.casefold().removesuffix(".") in known:
            result += [word[:-1], "."]
        else:
            result.append(word)
    return result
