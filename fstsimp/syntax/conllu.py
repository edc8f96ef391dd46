"""CoNLL-U files."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from os import PathLike

from fstsimp.errors import InputError
from fstsimp.syntax.sentence import Multiword, Sentence, Token
from fstsimp.syntax.words import unescape
from fstsimp.text import iter_lines, write_text
from fstsimp.text.accents import composed

_Path = str | PathLike[str]
_Row = tuple[int, list[str]]
_TEXT = re.compile(r"#\s*text\s*=\s?(.*)")
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_NO_SPACE = "SpaceAfter=No"
_HEAD = re.compile(r"[0-9]{1,9}")


def read_conllu(path: _Path) -> list[Sentence]:
    """Read a treebank. Empty nodes are skipped; a multiword token gives its words.

    Words that do not spell their multiword token ("de le" for "du") each get its whole span.
    """
    sentences: list[Sentence] = []
    rows: list[_Row] = []
    text = None
    for number, line in enumerate(chain(iter_lines(path), [""]), 1):
        line = composed(line.strip())
        if line.startswith("#"):
            if found := _TEXT.match(line):
                text = found[1]
        elif line:
            rows.append((number, _fields(line, path, number)))
        elif rows:
            sentences.append(_sentence(rows, text, path))
            rows, text = [], None
    return sentences


def to_conllu(sentence: Sentence) -> str:
    """One sentence, with the blank line that ends it. A sentence with no tokens gives ""."""
    if not sentence.tokens:
        return ""
    tokens = sentence.tokens
    lines = [f"# text = {_one_line(sentence.text)}"]
    multiwords = {each.first: each for each in (*_shared_spans(tokens), *sentence.multiwords)}
    covered = 0
    for index, token in enumerate(tokens):
        if index in multiwords and index >= covered:
            _, last, misc = multiwords[index]
            surface = _one_line(sentence.text[token.start : tokens[last].end])
            misc = _with_spacing(misc, tokens, last)
            lines.append("\t".join([f"{index + 1}-{last + 1}", surface, *"_" * 7, misc]))
            covered = last + 1
        misc = sentence.misc.get(index, "_")
        fields = [
            str(index + 1), token.form, token.lemma, token.upos, token.tag, "_",
            str(token.head + 1), token.relation, "_",
            misc if index < covered else _with_spacing(misc, tokens, index),
        ]  # fmt: skip
        lines.append("\t".join(_one_line(field) or "_" for field in fields))
    return "\n".join(lines) + "\n\n"


def write_conllu(path: _Path, sentences: Iterable[Sentence]) -> None:
    """Write a treebank, atomically."""
    write_text(path, "".join(map(to_conllu, sentences)))


def _shared_spans(tokens: list[Token]) -> Iterator[Multiword]:
    """Words with one span between them can be written only as a multiword token."""
    for _, group in groupby(range(len(tokens)), lambda index: tokens[index].start):
        first, *others = group
        if others:
            yield Multiword(first, others[-1])


def _with_spacing(misc: str, tokens: list[Token], index: int) -> str:
    glued = index + 1 < len(tokens) and tokens[index + 1].start == tokens[index].end
    if not glued or _NO_SPACE in misc.split("|"):
        return misc
    return _NO_SPACE if misc == "_" else f"{misc}|{_NO_SPACE}"


def _one_line(text: str) -> str:
    return re.sub(r"\s", " ", text)


def _fields(line: str, path: _Path, number: int) -> list[str]:
    fields = [field.strip() for field in line.split("\t")] if "\t" in line else line.split()
    if len(fields) != 10:
        raise InputError(f"expected 10 tab-separated columns, found {len(fields)}", path, number)
    if not fields[1]:
        raise InputError("the word is empty", path, number)
    return fields


def _sentence(rows: list[_Row], text: str | None, path: _Path) -> Sentence:
    tokens: list[Token] = []
    numbers: list[int] = []
    multiwords: list[Multiword] = []
    notes: dict[int, str] = {}
    surface: list[tuple[str, bool, range]] = []
    for number, (name, form, lemma, upos, tag, _, head, relation, _, misc) in rows:
        found = _ID.fullmatch(name)
        if found and found[2] == ".":
            continue
        if not found or int(found[1]) != len(tokens) + 1:
            raise InputError(f"expected word {len(tokens) + 1}, found '{name}'", path, number)
        if not surface or surface[-1][2].stop <= len(tokens):
            words = range(len(tokens), int(found[3] or found[1]))
            surface.append((form, _NO_SPACE not in misc.split("|"), words))
            if len(words) > 1:
                multiwords.append(Multiword(words[0], words[-1], misc or "_"))
        if found[2]:
            continue
        if misc not in ("", "_"):
            notes[len(tokens)] = misc
        if not _HEAD.fullmatch(head):
            raise InputError(f"the head must be a word's number or 0, not '{head}'", path, number)
        form = unescape(form)
        lemma, tag = form if lemma == "_" else lemma, upos if tag == "_" else tag
        tokens.append(Token(form, lemma, upos, tag, int(head) - 1, relation, 0, 0))
        numbers.append(number)
    if not tokens or any(not words or words.stop > len(tokens) for _, _, words in surface):
        raise InputError("words are missing from the sentence that ends here", path, rows[-1][0])
    if text is None or not _locate(text, surface, tokens):
        text = "".join(form + " " * space for form, space, _ in surface).rstrip(" ")
        _locate(text, surface, tokens)
    _check_tree(tokens, numbers, path)
    return Sentence(text, tokens, tuple(multiwords), notes)


def _locate(text: str, surface: list[tuple[str, bool, range]], tokens: list[Token]) -> bool:
    """Set the offsets. False if the words do not spell the text."""
    end = 0
    for form, _, words in surface:
        start = text.find(form, end)
        if start < 0 or text[end:start].strip():
            return False
        end = start + len(form)
        spelled = len(words) > 1 and "".join(tokens[i].form for i in words) == form
        for index in words:
            token = tokens[index]
            token.start, token.end = start, start + len(token.form) if spelled else end
            start = token.end if spelled else start
    return not text[end:].strip()


def _check_tree(tokens: list[Token], numbers: list[int], path: _Path) -> None:
    for token, number in zip(tokens, numbers, strict=True):
        if token.head >= len(tokens):
            raise InputError(
                f"the sentence has no word {token.head + 1} to be the head", path, number
            )
    roots = [index for index, token in enumerate(tokens) if token.head < 0]
    if len(roots) != 1:
        line = numbers[roots[1] if roots else 0]
        raise InputError(f"a sentence needs one root, and this has {len(roots)}", path, line)
    unreached = set(range(len(tokens))) - set(Sentence("", tokens).subtree(roots[0]))
    if unreached:
        raise InputError("the heads form a cycle", path, numbers[min(unreached)])
