"""Tiburon's names and trees: how they are spelled, and how a line of them is scanned.

Tiburon has no escapes. A ``%`` starts a comment even in quotes, a quoted name cannot hold a
quotation mark, a rule is cut at its last arrow, and its state ends at the first dot. So such a
character is spelled by its code, as in ``&x25;``, which to Tiburon is just part of the name.
"""

import re
from typing import NamedTuple

from fstsimp.errors import InputError

MAX_DEPTH = 100

_QUOTE = '"""'
_CODE = "x([0-7][0-9a-f]);"
_NEVER = rf'[%"]|(?<=-)>|&(?={_CODE})'
_ONLY_IN_QUOTES = r"[\s().:#@]"
_REST = r'->|[().:#@]|(?:(?!->)[^\s().:#@%"])+)|(%.*|$))'
_TOKEN = re.compile(rf'\s*(?:({_QUOTE}|"[^"]+"|{_REST}')
_FORMAT_1_TOKEN = re.compile(rf'\s*(?:("(?:[^"\\]|\\.)+"|{_REST}')


def spell(name: str) -> str:
    """A label or a word. To Tiburon quotes are part of a name, so they are used only at need."""
    if name == '"':
        return _QUOTE
    name = _coded(_NEVER, name)
    return f'"{name}"' if re.search(_ONLY_IN_QUOTES, name) else name


def spell_state(name: str) -> str:
    """A state, which quotes do not protect."""
    return _coded(f"{_NEVER}|{_ONLY_IN_QUOTES}", name)


def _coded(characters: str, name: str) -> str:
    return re.sub(characters, lambda found: f"&x{ord(found[0]):02x};", name, flags=re.ASCII)


class Node(NamedTuple):
    """``name(children)``, or a variable: ``name:other`` or ``name.other``, by its ``mark``."""

    name: str
    children: tuple["Node", ...] = ()
    mark: str = ""
    other: str = ""

    @property
    def is_word(self) -> bool:
        return not self.children and not self.mark


class Scanner:
    """Reads a line. Only the exports of format 1 have `backslashes`, and they have no codes."""

    def __init__(self, line: str, backslashes: bool = False) -> None:
        self.line, self.at, self._backslashes = line, 0, backslashes

    def _look(self) -> re.Match[str]:
        found = (_FORMAT_1_TOKEN if self._backslashes else _TOKEN).match(self.line, self.at)
        if found is None:
            raise InputError("a quotation mark is not closed")
        return found

    def peek(self) -> str:
        return self._look()[1] or ""

    def take(self, expected: str) -> bool:
        if self.peek() != expected:
            return False
        self.at = self._look().end()
        return True

    def need(self, expected: str) -> None:
        if not self.take(expected):
            raise self._unexpected(f"'{expected}'" if expected else "the end of the line")

    def name(self) -> str:
        token = self.peek()
        if token in ("", "->", *"().:#@"):
            raise self._unexpected("a name")
        self.take(token)
        quoted = token[0] == '"'
        name = token[1:-1] if quoted else token
        if self._backslashes:
            return re.sub(r"\\(.)", r"\1", name) if quoted else name
        return re.sub(f"&{_CODE}", lambda code: chr(int(code[1], 16)), name)

    def node(self, depth: int = 0) -> Node:
        if depth > MAX_DEPTH:
            raise InputError(f"the tree is more than {MAX_DEPTH} levels deep")
        name = self.name()
        if self.take(":"):
            follows = self.line[self.at : self.at + 1]
            return Node(name, (), ":", self.name() if follows.strip(" \t)") else "")
        if self.take("."):
            return Node(name, (), ".", self.name())
        children = []
        if self.take("("):
            children.append(self.node(depth + 1))
            while not self.take(")"):
                children.append(self.node(depth + 1))
        return Node(name, tuple(children))

    def _unexpected(self, wanted: str) -> InputError:
        return InputError(f"expected {wanted}, but found {self.peek()!r}".replace("''", "nothing"))
