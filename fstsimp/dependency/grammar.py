"""Rule files compiled together: their text, and a table of which rules to try.

The table maps a word (``w:which``) or a relation (``r:appos``) to the rules that cannot match
without it. It is a dictionary, and OpenFst computes nothing here. An archive stores it as a
two-state machine with an arc for each entry, only so that stock tools can list it.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from os import PathLike, fspath
from os.path import basename

import pynini

from fstsimp.automata import Vocabulary
from fstsimp.automata.entries import require
from fstsimp.dependency.conditions import is_relation
from fstsimp.dependency.items import Names
from fstsimp.dependency.language import scan_rules
from fstsimp.dependency.rule import Rule
from fstsimp.english.context import Context
from fstsimp.text import read_text

_ALWAYS = "r:root"
_COMMON = frozenset(
    {f"w:{word}" for word in "the a an of to in be have and , . that for on by with as".split()}
    | {f"r:{name}" for name in "nsubj obj obl nmod det case amod advmod aux punct compound".split()}
)


class RuleSet:
    """The rules of some files, in order. Later files may use the lists of earlier ones.

    Args:
        files: Each file's name and text.
        index: Their table of rules to try, as ``stored`` gave it. With it, a rule is read only when
            a sentence needs it.

    Raises:
        InputError: If a rule is malformed. It names the file and line.
    """

    def __init__(self, files: Iterable[tuple[str, str]] = (), index: pynini.Fst | None = None):
        self.files = list(files)
        names = Names()
        # With a stored index, a rule is not read until a sentence has its word: a quicker start.
        scanned = [list(scan_rules(text, name, names)) for name, text in self.files]
        self._starts = list(accumulate(map(len, scanned), initial=0))
        self._readers = [read for readers in scanned for read in readers]
        self._entry = lru_cache(maxsize=None)(self._read)
        self.index = self._compile() if index is None else index
        self._table = _read_table(self.index)

    @classmethod
    def read(cls, paths: Iterable[str | PathLike[str]]) -> "RuleSet":
        """Read rule files.

        Args:
            paths: The files, in order.

        Returns:
            Their rules.

        Raises:
            InputError: If a file cannot be read or a rule is malformed. It names the file and line.
        """
        return cls().extended(paths)

    def extended(self, paths: Iterable[str | PathLike[str]]) -> "RuleSet":
        """Add the rules of more files, leaving this set as it is.

        Args:
            paths: The files. They may use the lists and conditions that this set defines.

        Returns:
            A new set: these rules, and then theirs.

        Raises:
            InputError: If a file cannot be read or a rule is malformed. It names the file and line.
        """
        return RuleSet([*self.files, *((fspath(path), read_text(path)) for path in paths)])

    @cached_property
    def rules(self) -> list[Rule]:
        """Every rule, in the order of the files."""
        return [self._entry(number)[0] for number in range(len(self))]

    @cached_property
    def by_file(self) -> list[list[Rule]]:
        """The rules of each file."""
        return [self.rules[start:end] for start, end in pairwise(self._starts)]

    def __iter__(self) -> Iterator[Rule]:
        return iter(self.rules)

    def __len__(self) -> int:
        return len(self._readers)

    def candidates(self, context: Context) -> list[Rule]:
        """Pick the rules that are worth matching against a sentence.

        Args:
            context: The parsed sentence.

        Returns:
            The rules whose words and relations all occur in it, in order.
        """
        keys = {f"w:{word}" for word in context.places}
        for relation in {token.relation for token in context.tokens}:
            keys.update((f"r:{relation}", f"r:{relation.partition(':')[0]}*"))
        numbers = sorted({number for key in keys for number in self._table.get(key, ())})
        entries = map(self._entry, numbers)
        return [rule for rule, needs in entries if not any(map(keys.isdisjoint, needs))]

    def triggered_by(self, word: str) -> list[Rule]:
        """Look a word up in the table. Each rule is filed under its rarest need only.

        Args:
            word: A word or lemma, in lower case.

        Returns:
            The rules that are filed under it.
        """
        return [self._entry(number)[0] for number in self._table.get(f"w:{word}", ())]

    def _read(self, number: int) -> tuple[Rule, list[frozenset[str]]]:
        rule = self._readers[number]()
        return rule, _needs(rule)

    def _compile(self) -> pynini.Fst:
        keys, index = Vocabulary(), pynini.Fst()
        index.add_states(2)
        index.set_start(0).set_final(1)
        for number, (rule, needs) in enumerate(map(self._entry, range(len(self)))):
            for key in sorted(min(needs, key=_commonness)):
                index.add_arc(0, pynini.Arc(keys.add(key), number + 1, rule.cost, 1))
        names = Vocabulary(f"{number}:{rule.name}" for number, rule in enumerate(self.rules))
        return index.arcsort().set_input_symbols(keys.symbols()).set_output_symbols(names.symbols())

    def stored(self) -> tuple[dict[str, pynini.Fst], dict[str, bytes]]:
        """The entries that hold this set in an archive.

        Returns:
            The machines and the blobs, by name: the table, and each file's text.
        """
        blobs = {
            f"rules.{number:03}.{basename(name)}": text.encode()
            for number, (name, text) in enumerate(self.files)
        }
        return {"dependency.index": self.index}, blobs

    @classmethod
    def from_stored(
        cls, machines: Mapping[str, pynini.Fst], blobs: Mapping[str, bytes]
    ) -> "RuleSet":
        """Rebuild a set from the entries that ``stored`` gave.

        Args:
            machines: An archive's machines. Without ``dependency.index`` the table is made again.
            blobs: Its blobs.

        Returns:
            The rules.

        Raises:
            ValueError: If the table does not match the rules.
        """
        keys = sorted(key for key in blobs if key.startswith("rules."))
        files = [(key.split(".", 2)[-1], blobs[key].decode()) for key in keys]
        if (index := machines.get("dependency.index")) is None:
            return cls(files)
        fault = "its index does not match its rules"
        require(index.input_symbols() is not None and index.arc_type() == "standard", fault)
        require((index.num_states(), index.start()) == (2, 0) and not index.num_arcs(1), fault)
        self = cls(files, index)
        require({arc.olabel - 1 for arc in index.arcs(0)} == set(range(len(self))), fault)
        return self


def _read_table(index: pynini.Fst) -> dict[str, list[int]]:
    """The rule numbers under each key, from the table's stored form."""
    keys = Vocabulary.from_symbols(index.input_symbols())
    numbers: dict[int, list[int]] = {}
    for arc in index.arcs(0):
        numbers.setdefault(arc.ilabel, []).append(arc.olabel - 1)
    return {key: numbers[label] for key, label in keys.items() if label in numbers}


def _needs(rule: Rule) -> list[frozenset[str]]:
    """Sets of keys. A sentence must have one from each for the rule to match."""
    needs = []
    for atom in rule.pattern:
        if atom.negated:
            continue
        if not atom.definitions and is_relation(atom.name) and "any" not in atom.relations:
            needs.append(frozenset(f"r:{name}" for name in atom.relations))
        for term in atom.terms:
            if term.words and not term.not_words:
                needs.append(frozenset(f"w:{word}" for word in term.word_set))
    return list(dict.fromkeys(needs)) or [frozenset({_ALWAYS})]


def _commonness(keys: frozenset[str]) -> tuple[bool, bool, int]:
    plain = {key.rstrip("*") for key in keys}
    return not _COMMON.isdisjoint(plain), any(key[0] == "r" for key in keys), len(keys)
