"""Words as integer labels, and as the symbols of OpenFst's tables."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import quote, unquote

import pywrapfst

EPSILON = "<eps>"
RESERVED = (EPSILON, "<rho>", "<sigma>", "<phi>")

# OpenFst's text formats split at white space, and its binding wants valid UTF-8.
_NEEDS_ESCAPE = re.compile(r"[\s\x00-\x1f\ud800-\udfff]|^<w:|^$")


def escape(word: str, always: bool = False) -> str:
    """The symbol for a word: itself, or ``<w:percent-encoded>`` where that would be misread."""
    if always or word in RESERVED or _NEEDS_ESCAPE.search(word):
        return f"<w:{quote(word, safe='', errors='surrogatepass')}>"
    return word


def unescape(symbol: str) -> str:
    """The word that a symbol stands for."""
    if symbol.startswith("<w:") and symbol.endswith(">"):
        try:
            return unquote(symbol[3:-1], errors="surrogatepass")
        except UnicodeDecodeError:  # Another tool's symbol that only looks like ours.
            return symbol
    return symbol


class Vocabulary:
    """Numbers any strings from 1, in the order that they are added. Label 0 is epsilon.

    ``len`` counts epsilon and reserved symbols too, as a symbol table does. Iteration gives
    the words alone.

    Args:
        words: The first words to add.
    """

    def __init__(self, words: Iterable[str] = ()) -> None:
        self._labels: dict[str, int] = {}
        self._reserved = {EPSILON: 0}
        self._words = {0: EPSILON}
        self._next = 1
        for word in words:
            self.add(word)

    @classmethod
    def from_symbols(cls, table: pywrapfst.SymbolTableView) -> "Vocabulary":
        """Copy an OpenFst symbol table.

        Args:
            table: The table. Its label 0 is epsilon, whatever its name.

        Returns:
            A vocabulary with the same labels.
        """
        self = cls()
        for label, symbol in table:
            if label == 0:
                continue
            word = unescape(symbol)
            (self._reserved if symbol in RESERVED[1:] else self._labels)[word] = label
            self._words[label] = word
        self._next = max(self._words) + 1
        return self

    def add(self, word: str) -> int:
        """Add a word, unless it is there already.

        Args:
            word: Any string.

        Returns:
            Its label.
        """
        return self._labels.get(word) or self._number(word, self._labels)

    def reserve(self, symbol: str) -> int:
        """Add a special symbol, whose label no word shares.

        Args:
            symbol: "<rho>", "<sigma>" or "<phi>".

        Returns:
            Its label.

        Raises:
            ValueError: The symbol is another.
        """
        if symbol not in RESERVED:
            raise ValueError(f"{symbol!r} is not one of {', '.join(RESERVED)}")
        if symbol in self._reserved:
            return self._reserved[symbol]
        return self._number(symbol, self._reserved)

    def get(self, word: str) -> int | None:
        """Look a word up without adding it.

        Args:
            word: Any string.

        Returns:
            Its label, or None.
        """
        return self._labels.get(word)

    def word(self, label: int) -> str:
        """Look a label up.

        Args:
            label: A label of this vocabulary.

        Returns:
            Its word, or the name of a reserved symbol.

        Raises:
            KeyError: The label is not in use.
        """
        return self._words[label]

    def items(self) -> Iterable[tuple[str, int]]:
        """Return each word with its label."""
        return self._labels.items()

    def symbols(self) -> pywrapfst.SymbolTable:
        """Return a new symbol table with the same labels."""
        table = pywrapfst.SymbolTable("words")
        reserved = set(self._reserved.values())
        for label, word in self._words.items():
            table.add_symbol(word if label in reserved else escape(word), label)
        return table

    def _number(self, name: str, labels: dict[str, int]) -> int:
        label = labels[name] = self._next
        self._words[label] = name
        self._next += 1
        return label

    def __contains__(self, word: object) -> bool:
        return word in self._labels

    def __iter__(self) -> Iterator[str]:
        return iter(self._labels)

    def __len__(self) -> int:
        return len(self._words)
