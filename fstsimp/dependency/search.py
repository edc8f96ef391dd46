"""The ways to apply rules to a sentence: each on its own, in combination, or all at once."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from fstsimp.automata.building import shared_prefix
from fstsimp.dependency.draft import Statement
from fstsimp.dependency.generation import OutputWord, generate, words_of
from fstsimp.dependency.grammar import RuleSet
from fstsimp.dependency.matching import matches
from fstsimp.dependency.rewriting import Rewritten, RuleUse, rewrite
from fstsimp.dependency.rule import Rule
from fstsimp.english.citations import with_whole_citations
from fstsimp.english.context import Context

MAX_VARIANTS = 12
MAX_STEPS = 8
MAX_EXHAUSTIVE_STEPS = 100
_POINTING = frozenset({"it", "they", "he", "she", "this", "these", "examples"})


class Variant(NamedTuple):
    lines: tuple[Statement, ...]
    steps: tuple[RuleUse, ...]


class LocalEdit(NamedTuple):
    """``words`` replace the source tokens of ``span``."""

    span: range
    words: list[OutputWord]
    step: RuleUse


class _Move(NamedTuple):
    key: Hashable  # the same for one rule at the same source words, in whatever variant
    line: Statement
    result: Rewritten


class Rewriter:
    """Finds the rewritings of one sentence.

    Args:
        rules: The rules to try.
        context: The parsed sentence.
        allowed: Says whether a rule may be tried at all.
        sound: Says whether one use of a rule, at particular words, may be kept.
    """

    def __init__(
        self,
        rules: RuleSet,
        context: Context,
        allowed: Callable[[Rule], bool] = lambda rule: True,
        sound: Callable[[RuleUse], bool] = lambda step: True,
    ) -> None:
        self.rules, self.allowed, self.sound = rules, allowed, sound
        self.source = Statement.of(with_whole_citations(context))
        self._moves: dict[tuple[Statement, bool], list[_Move]] = {}
        self._candidates: dict[Statement, list[Rule]] = {}

    def local_edits(self) -> Iterator[LocalEdit]:
        """What each rule that works in place would do to the source."""
        source = words_of(self.source)
        for move in self._moves_of(self.source, local=True):
            words = words_of(move.result.main)
            start = shared_prefix(source, words)
            tail = shared_prefix(source[start:][::-1], words[start:][::-1])
            if start + tail == len(source) == len(words):
                continue
            if start + tail == len(source):  # an insertion takes in a neighbour, to have a span
                start, tail = (start - 1, tail) if start else (start, tail - 1)
            span = range(start, len(source) - tail)
            yield LocalEdit(span, words[start : len(words) - tail], move.result.step)

    def variants(self) -> list[Variant]:
        """The source, and what combinations of the structural rules make of it.

        A rule is used once at one place, so rules that undo each other cannot loop. The variant
        with the most rules comes early, in case there are more than ``MAX_VARIANTS``.
        """
        found: dict[tuple[str, ...], Variant] = {}
        queue: list[tuple[Variant, frozenset[Hashable]]] = [
            (Variant((self.source,), ()), frozenset())
        ]
        diving = True
        while queue and len(found) < MAX_VARIANTS:
            variant, barred = queue.pop(0)
            if found.setdefault(_spelling(variant), variant) is not variant:
                continue
            after = []
            for move in self._open_moves(variant, barred, (False,)):
                barred |= {move.key}  # which makes each combination in one order only
                after.append((_apply(variant, move), barred))
            diving = diving and bool(after)
            if len(variant.steps) < MAX_STEPS:
                queue = after[:1] + queue + after[1:] if diving else queue + after
        return list(found.values())

    def exhaust(self) -> Variant:
        """The paper's way: apply rules until none matches. No state is entered twice."""
        variant, barred = Variant((self.source,), ()), set[Hashable]()
        seen = {_spelling(variant)}
        while len(variant.steps) < MAX_EXHAUSTIVE_STEPS:
            move = next(self._open_moves(variant, frozenset(barred), (False, True)), None)
            if move is None:
                break
            barred.add(move.key)
            if _spelling(after := _apply(variant, move)) not in seen:
                seen.add(_spelling(after))
                variant = after
        return variant

    def words(self, variant: Variant) -> list[OutputWord]:
        return generate(variant.lines, self.source, variant.steps)

    def _open_moves(
        self, variant: Variant, barred: frozenset[Hashable], kinds: tuple[bool, ...]
    ) -> Iterator[_Move]:
        for local in kinds:
            for line in variant.lines:
                for move in self._moves_of(line, local):
                    if move.key not in barred and _keeps_the_thread(variant, move):
                        yield move

    def _moves_of(self, line: Statement, local: bool) -> list[_Move]:
        if line not in self._candidates:
            self._candidates[line] = list(filter(self.allowed, self.rules.candidates(line.context)))
        if (line, local) not in self._moves:
            rules = [rule for rule in self._candidates[line] if rule.is_local == local]
            self._moves[line, local] = [move for rule in rules for move in self._try(rule, line)]
        return self._moves[line, local]

    def _try(self, rule: Rule, line: Statement) -> Iterator[_Move]:
        done = set()
        for binding in matches(rule, line.context):
            places = tuple([binding[name] for name in rule.changed_variables])
            if places not in done and (result := rewrite(rule, line, binding)):
                done.add(places)
                if self.sound(result.step):
                    key = id(rule), tuple([line.origins[place].source for place in places[:2]])
                    yield _Move(key, line, result)


def _followers(lines: Sequence[Statement], at: int) -> list[Statement]:
    return list(takewhile(lambda line: line.bound, lines[at + 1 :]))


def _keeps_the_thread(variant: Variant, move: _Move) -> bool:
    """False if a new sentence would come between a "But" or a "This" and what it refers to."""
    main = move.result.main
    followers = _followers(variant.lines, variant.lines.index(move.line))
    after = variant.lines[variant.lines.index(move.line) + 1 :]
    if move.result.step.rule.kind == "voice" and any(map(_points_back, after[:1])):
        return False  # the pronoun stands for the old subject
    for where, line in move.result.others:
        if where == "BEFORE" and main.bound:
            return False
        if where == "NEXT" and followers and min(line.place, followers[0].place) < main.place:
            return False
        if where == "LAST" and _points_back(line) and move.line is not variant.lines[-1]:
            return False
        if where == "NEXT" and not followers and _is_leaned_on(variant, move.line, line):
            return False
        displaced = [other for other in followers if other.place > line.place]
        if where == "NEXT" and displaced and _points_back(displaced[0]):
            return False
        if where == "NEXT" and len(displaced) < len(followers) and _points_back(line):
            return False
    return True


def _is_leaned_on(variant: Variant, old: Statement, new: Statement) -> bool:
    """Whether the sentence after ``old`` opens with a pronoun that ``new`` would capture."""
    after = variant.lines[variant.lines.index(old) + 1 :][:1]
    return any(
        _points_back(line) and line.context.lower[0] != new.context.lower[0] for line in after
    )


def _points_back(line: Statement) -> bool:
    return not _POINTING.isdisjoint(line.context.lower[:2])


def _apply(variant: Variant, move: _Move) -> Variant:
    lines = list(variant.lines)
    at = lines.index(move.line)
    lines[at] = move.result.main
    for where, line in move.result.others:
        place = {"BEFORE": at, "NEXT": at + 1, "LAST": len(lines)}[where]
        if where == "NEXT":
            place += sum(other.place < line.place for other in _followers(lines, at))
        lines.insert(place, line)
        at += where == "BEFORE"
    return Variant(tuple(lines), (*variant.steps, move.result.step))


def _spelling(variant: Variant) -> tuple[str, ...]:
    return tuple([" ".join(line.context.lower) for line in variant.lines])
