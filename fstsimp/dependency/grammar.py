"""Rule files compiled together: their text, and a transducer that finds the rules to try.

The transducer reads a word (``w:which``) or a relation (``r:appos``) and writes the number of each
rule that cannot match without it. Its weights are the rules' costs.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from os import PathLike, fspath
from os.path import basename

import pynini

from fstsimp.automata import Vocabulary
from fstsimp.automata.building import chain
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
    """The rules of some files, in order. Later files may use the lists of earlier ones."""

    def __init__(self, files: Iterable[tuple[str, str]] = (), index: pynini.Fst | None = None):
        """``files`` holds each file's name and text; ``index`` is their stored transducer."""
        self.files = list(files)
        names = Names()
        # With a stored index, a rule is not read until a sentence has its word: a quicker start.
        scanned = [list(scan_rules(text, name, names)) for name, text in self.files]
        self._starts = list(accumulate(map(len, scanned), initial=0))
        self._readers = [read for readers in scanned for read in readers]
        self._entry = lru_cache(maxsize=None)(self._read)
        self.index = self._compile() if index is None else index
        self._keys = Vocabulary.from_symbols(self.index.input_symbols())
        self._bare = self.index.copy().set_input_symbols(None).set_output_symbols(None)
        self._triggered = lru_cache(maxsize=None)(self._look_up)

    @classmethod
    def read(cls, paths: Iterable[str | PathLike[str]]) -> "RuleSet":
        return cls().extended(paths)

    def extended(self, paths: Iterable[str | PathLike[str]]) -> "RuleSet":
        """These rules, and those of more files."""
        return RuleSet([*self.files, *((fspath(path), read_text(path)) for path in paths)])

    @cached_property
    def rules(self) -> list[Rule]:
        return [self._entry(number)[0] for number in range(len(self))]

    @cached_property
    def by_file(self) -> list[list[Rule]]:
        return [self.rules[start:end] for start, end in pairwise(self._starts)]

    def __iter__(self) -> Iterator[Rule]:
        return iter(self.rules)

    def __len__(self) -> int:
        return len(self._readers)

    def candidates(self, context: Context) -> list[Rule]:
        """The rules whose words and relations all occur in a sentence."""
        keys = {f"w:{word}" for word in context.places}
        for relation in {token.relation for token in context.tokens}:
            keys.update((f"r:{relation}", f"r:{relation.partition(':')[0]}*"))
        labels = filter(None, map(self._keys.get, keys))
        numbers = sorted({number for label in labels for number in self._triggered(label)})
        entries = map(self._entry, numbers)
        return [rule for rule, needs in entries if not any(map(keys.isdisjoint, needs))]

    def triggered_by(self, word: str) -> list[Rule]:
        """The rules that are looked up by a lower-case word or lemma."""
        label = self._keys.get(f"w:{word}")
        return [self._entry(number)[0] for number in self._triggered(label)] if label else []

    def _read(self, number: int) -> tuple[Rule, list[frozenset[str]]]:
        rule = self._readers[number]()
        return rule, _needs(rule)

    def _look_up(self, label: int) -> list[int]:
        found = pynini.compose(chain([label]), self._bare)
        return [arc.olabel - 1 for state in found.states() for arc in found.arcs(state)]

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
        """The machine and the blobs that an archive holds."""
        blobs = {
            f"rules.{number:03}.{basename(name)}": text.encode()
            for number, (name, text) in enumerate(self.files)
        }
        return {"dependency.index": self.index}, blobs

    @classmethod
    def from_stored(
        cls, machines: Mapping[str, pynini.Fst], blobs: Mapping[str, bytes]
    ) -> "RuleSet":
        """The rules that ``stored`` gave. Raises ValueError if the entries disagree."""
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
