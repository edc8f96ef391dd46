"""The ``Lexicon``: entries in, one weighted transducer out."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from os import PathLike

import pynini

from fstsimp.english.context import Context
from fstsimp.lexicon.replacing import Replacement, fixed_terms, replacements
from fstsimp.lexicon.table import Entry, read_table
from fstsimp.lexicon.transducer import Matcher, compile_entries


class Lexicon:
    """Plain replacements for hard words and phrases.

    Args:
        entries: The entries, or the transducer that an earlier lexicon made of them. Where two
            fit the same words, the first is used.

    Attributes:
        fst: The transducer from headwords to replacements. It holds the whole lexicon.
    """

    def __init__(self, entries: Iterable[Entry] | pynini.Fst = ()) -> None:
        self.fst = entries if isinstance(entries, pynini.Fst) else compile_entries(entries)

    @classmethod
    def read(cls, paths: Iterable[str | PathLike[str]]) -> "Lexicon":
        """Read tables.

        Args:
            paths: The tables. The entries of an earlier one come first.

        Returns:
            Their lexicon.

        Raises:
            InputError: A file cannot be read, or a row is wrong. It names the file and line.
        """
        return cls(entry for path in paths for entry in read_table(path))

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._matcher.entries())

    def __bool__(self) -> bool:
        return bool(self.fst.num_states() > 1)

    def __contains__(self, headword: str) -> bool:
        return bool(self._matcher.matches([(headword,)]))

    def replacements(self, context: Context, faithful: bool = False) -> list[Replacement]:
        """Find what may be replaced in a sentence.

        Args:
            context: The parsed sentence.
            faithful: Whether to leave out near-synonyms.

        Returns:
            Each span with its inflected replacement and its entry.
        """
        return replacements(self._matcher, context, faithful)

    def terms(self, context: Context) -> list[range]:
        """Find the fixed terms in a sentence.

        Args:
            context: The parsed sentence.

        Returns:
            The tokens of each.
        """
        return fixed_terms(self._matcher, context)

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self.fst)
