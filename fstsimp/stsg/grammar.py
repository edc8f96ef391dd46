"""A grammar is one weighted transducer for each level, and an acceptor of source sides.

A transducer's path reads a source fragment and ``->``, then writes ``@state``, the target
fragment, ``#count`` and ``#seen``. Its weight is the rule's cost.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache

import pynini

from fstsimp.automata import Vocabulary
from fstsimp.automata.building import Step, chain, trie
from fstsimp.automata.entries import require
from fstsimp.errors import InputError
from fstsimp.stsg.fragments import Fragment
from fstsimp.stsg.pictures import draw_rules
from fstsimp.stsg.rule import LEVELS, Rule

_ARROW = "->"
_FRAGMENTS = "stsg.fragments"


class Grammar:
    """A probabilistic synchronous tree substitution grammar with up to four back-off levels.

    Make a new one with ``from_rules``, ``estimate_grammar`` or ``read_tiburon``.

    Args:
        machines: What the method ``machines`` gave, as an archive holds it.
        start: The state in which a tree's root is rewritten.

    Raises:
        KeyError: If a machine is missing.
        ValueError: If one is not of the right kind.
    """

    def __init__(self, machines: Mapping[str, pynini.Fst], start: str = "ROOT") -> None:
        self.start = start
        _check(machines)
        self.vocabulary = Vocabulary.from_symbols(machines[_FRAGMENTS].input_symbols())
        self.fragments = _bare(machines[_FRAGMENTS])
        self._tables = {
            level: _bare(machines[_name(level)]) for level in LEVELS if _name(level) in machines
        }
        self.top_level = max(self._tables)
        self._lookup = lru_cache(maxsize=30_000)(self._read_rules)

    def __reduce__(self) -> tuple[type["Grammar"], tuple[dict[str, pynini.Fst], str]]:
        machines = {_name(level): table for level, table in self._tables.items()}
        machines[_FRAGMENTS] = self.fragments.copy().set_input_symbols(self.vocabulary.symbols())
        return Grammar, (machines, self.start)

    @classmethod
    def from_rules(cls, rules: Iterable[Rule], start: str = "ROOT") -> "Grammar":
        """Compile rules into transducers.

        Args:
            rules: Rules of any level. One above level 1 is used only where a rule of level 1 has
                the plain form of its source side.
            start: The state in which a tree's root is rewritten.

        Returns:
            The grammar. Its costs are rounded to four decimals.
        """
        vocabulary = Vocabulary([_ARROW])
        paths: dict[int, list[list[Step]]] = {1: []}
        sources = set()
        for rule in sorted(rules, key=lambda r: (r.level, r.source, r.cost, r.state, r.target)):
            read = [vocabulary.add(symbol) for symbol in rule.source]
            written = (f"@{rule.state}", *rule.target, f"#{rule.count}", f"#{rule.seen}")
            path = [(label, 0, 0.0) for label in (*read, vocabulary.add(_ARROW))]
            path += [(0, vocabulary.add(symbol), 0.0) for symbol in written]
            # The cost comes after the arrow, so that rules share their source side.
            path[len(read) + 1] = (0, path[len(read) + 1][1], round(rule.cost, 4))
            paths.setdefault(rule.level, []).append(path)
            if rule.level == 1:
                sources.add(tuple(read))
        machines = {_name(level): _compile(found) for level, found in paths.items()}
        machines[_FRAGMENTS] = _compile([[(x, x, 0.0) for x in s] for s in sorted(sources)])
        machines[_FRAGMENTS].set_input_symbols(vocabulary.symbols())
        return cls(machines, start)

    @cached_property
    def has_bare_words(self) -> bool:
        """Whether source words stand without tags, as they may in a Tiburon file."""
        arcs = (arc for state in self.fragments.states() for arc in self.fragments.arcs(state))
        return any(self.vocabulary.word(arc.ilabel).startswith("(") for arc in arcs)

    def machines(self) -> dict[str, pynini.Fst]:
        """The grammar as an archive holds it.

        Returns:
            Copies of its machines by name, each with the symbols that it uses.
        """
        named = {_name(level): table for level, table in self._tables.items()}
        named = {name: self._with_symbols(table) for name, table in named.items()}
        fragments = self.fragments.copy().set_input_symbols(self.vocabulary.symbols())
        return {**named, _FRAGMENTS: fragments}

    def _with_symbols(self, table: pynini.Fst) -> pynini.Fst:
        # Whole symbol tables on both sides of every machine would outweigh the rules.
        everything = self.vocabulary.symbols()
        arcs = [(a.ilabel, a.olabel) for state in table.states() for a in table.arcs(state)]
        sides = []
        for side in (0, 1):
            symbols = pynini.SymbolTable()
            for label in sorted({0, *(arc[side] for arc in arcs)}):
                symbols.add_symbol(everything.find(label), label)
            sides.append(symbols)
        return table.copy().set_input_symbols(sides[0]).set_output_symbols(sides[1])

    def rules_for(self, source: Fragment, level: int = 1) -> tuple[Rule, ...]:
        """Look up a source side, by composition.

        Args:
            source: The fragment, annotated as its level is.
            level: From 1, which is plain, to 4.

        Returns:
            Its rules, likeliest first; none if it is unknown.

        Raises:
            InputError: If the stored grammar is damaged.
        """
        labels = tuple([self.vocabulary.get(symbol) for symbol in source])
        if None in labels or level not in self._tables:
            return ()
        return self._lookup(labels, level)

    def rules(self, level: int | None = None) -> Iterator[Rule]:
        """List the rules.

        Args:
            level: One level, or None for all.

        Returns:
            An iterator over them.

        Raises:
            InputError: If the stored grammar is damaged.
        """
        for each in self._tables if level is None else self._tables.keys() & {level}:
            yield from self._rules_of(self._tables[each], each)

    def to_svg(self, max_rules: int = 8) -> str:
        """Draw the plain rules that change words, most often extracted first.

        Args:
            max_rules: How many to draw.

        Returns:
            SVG text.
        """
        edits = [rule for rule in self.rules(1) if not rule.keeps_yield]
        return draw_rules(edits, max_rules).to_svg()

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def _read_rules(self, labels: tuple[int, ...], level: int) -> tuple[Rule, ...]:
        query = chain([*labels, self.vocabulary.add(_ARROW)])
        found = self._rules_of(pynini.compose(query, self._tables[level]), level)
        return tuple(sorted(found, key=lambda rule: (rule.cost, rule.target)))

    def _rules_of(self, table: pynini.Fst, level: int) -> Iterator[Rule]:
        if table.start() < 0:
            return
        word, paths = self.vocabulary.word, table.paths()
        while not paths.done():
            try:
                *source, _ = [word(label) for label in paths.ilabels() if label]
                state, *target, count, seen = [word(label) for label in paths.olabels() if label]
                counts = int(count[1:]), int(seen[1:])
            except (KeyError, ValueError):  # reading every rule at the start would take seconds
                raise InputError("the model's tree grammar is damaged: build it again") from None
            cost = round(float(paths.weight()), 4)
            yield Rule(tuple(source), tuple(target), state[1:], cost, level, *counts)
            paths.next()


def _check(machines: Mapping[str, pynini.Fst]) -> None:
    """Raises KeyError for a missing machine, and ValueError for one of the wrong kind."""
    fragments, fault = machines[_FRAGMENTS], f"{_FRAGMENTS} does not match its symbols"
    symbols = fragments.input_symbols()
    require(symbols is not None and symbols.member(_ARROW), fault)
    labels = {arc.olabel for state in fragments.states() for arc in fragments.arcs(state)}
    require(all(map(symbols.member, labels)), fault)
    for name in _FRAGMENTS, _name(1), *(n for n in map(_name, LEVELS[1:]) if n in machines):
        is_finite = machines[name].properties(pynini.ACYCLIC, True) == pynini.ACYCLIC
        require(is_finite and machines[name].arc_type() == "standard", f"{name} holds no rules")


def _name(level: int) -> str:
    return f"stsg.level{level}"


def _bare(machine: pynini.Fst) -> pynini.Fst:
    """Composition compares symbol tables at every call; the vocabulary stands in for them."""
    return machine.copy().set_input_symbols(None).set_output_symbols(None).arcsort("ilabel")


def _compile(paths: Sequence[Sequence[Step]]) -> pynini.Fst:
    """The smallest machine with these paths, leaving each label and weight on its own arc."""
    machine = trie((path, 0.0) for path in paths)
    if not paths:
        return machine
    mapper = pynini.EncodeMapper("standard", encode_labels=True, encode_weights=True)
    return machine.encode(mapper).minimize().decode(mapper)
