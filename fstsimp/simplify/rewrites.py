"""Other systems' rewrites as an edit source: each sound part of one is offered as an edit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from fstsimp.automata.building import chain
from fstsimp.check.comparing import Facts, compare
from fstsimp.english.context import CONDITIONS, STOPS
from fstsimp.english.ease import sentence_strain, word_effort
from fstsimp.simplify import guarantees
from fstsimp.simplify.derivations import Labels, OutputToken, Rewriting
from fstsimp.simplify.edit_script import QUOTES, Group, Hunk, groups, keys, stems, uncontracted
from fstsimp.simplify.machines import is_empty
from fstsimp.simplify.proposals import NewWord, Proposal, span_edit
from fstsimp.simplify.reading import within_limits
from fstsimp.simplify.sources import EditSource, ParsedSentence
from fstsimp.simplify.spacing import Layout
from fstsimp.simplify.surface import mend
from fstsimp.syntax import Parser, Token
from fstsimp.text import facts, sentence_spans
from fstsimp.text.words import is_word

# The user asked for these edits, so each is paid for, with enough to outweigh the language models.
_EACH_HUNK, _EACH_WORD = -3.0, -0.5
# How many more content words an edit may write than it removes, and remove than it writes.
# Each hunk after the first may write one more.
_MOST_ADDED = 3
_MOST_DROPPED = {"faithful": 0, "balanced": 5, "concise": 1000}
_LEAST_SHARED = 0.2  # of the shorter text's content words, or the rewrite is of something else


@dataclass
class Rewrites(EditSource):
    """Offers the edits in each of a sentence's ``rewrites`` that keep its facts."""

    parser: Parser

    def propose(self, sentence: ParsedSentence) -> Iterator[Proposal | Rewriting]:
        for name, text in sentence.rewrites:
            if is_word(text) and text != sentence.text and within_limits(text):
                is_open = text[-1].isalnum() and sentence.text[-1] in STOPS
                text += sentence.text[-1] if is_open else ""
                yield from _Rewrite(sentence, self._tokens(text), name).proposals()

    def _tokens(self, text: str) -> list[Token]:
        """The tokens of all the sentences. One that has a capital for its place alone loses it."""
        tokens: list[Token] = []
        for parsed in self.parser.parse([text[a:b] for a, b in sentence_spans(text)]):
            first = next((token for token in parsed.tokens if is_word(token.form)), None)
            if first and first.upos != "PROPN" and first.form != "I" and _is_common(first.form):
                first.form = first.form.lower()
            at = len(tokens)
            tokens += [replace(t, head=t.head + at) if t.head >= 0 else t for t in parsed.tokens]
        return tokens


def _is_common(form: str) -> bool:
    return facts.may_open_sentence(form.partition("-")[0])


class _Rewrite:
    """One rewrite of one sentence."""

    def __init__(self, sentence: ParsedSentence, tokens: list[Token], name: str) -> None:
        self._sentence, self._old, self._new, self._name = sentence, sentence.tokens, tokens, name
        self._old_keys, self._new_keys = keys(self._old), keys(self._new)
        self._old_stems = stems(self._old, range(len(self._old)))
        self._new_stems = stems(self._new, range(len(self._new)))
        self._facts, self._layout = Facts(sentence.text), Layout(sentence.context.sentence)

    def proposals(self) -> Iterator[Proposal | Rewriting]:
        """Each sound group alone, and each set of them whose spans overlap as one edit.

        They are offered as a rewriting too, so that other sources can swap words inside the spans.
        """
        old, new = self._old_stems, self._new_stems
        if len(old) > 4 and len(old & new) < _LEAST_SHARED * max(1, min(len(old), len(new))):
            return
        sound = self._sound(groups(self._sentence.context, self._new))
        if any(len(group.span) > len(group.hunks[0].old) for group in sound):
            yield self._rewriting(sound)
        for cluster in _overlapping(sound):
            yield from [self._proposal(cluster)] if len(cluster) > 1 else []
            yield from (self._proposal([group]) for group in cluster)

    def _sound(self, found: Sequence[Group]) -> list[Group]:
        passed = [group for group in found if self._is_modest(group) and self._keeps_facts([group])]
        # A deletion here and an insertion there may be one phrase, moved and reworded.
        undone = [self._growth(group) for group in found if group not in passed]
        if max(undone, default=0) > 0:
            passed = [g for g in passed if self._growth(g) >= 0 or all(h.new for h in g.hunks)]
        if min(undone, default=0) < 0:
            passed = [g for g in passed if self._growth(g) <= 0 or all(h.old for h in g.hunks)]
        sound = passed[:1]
        for group in passed[1:]:  # Two edits may each drop one mention of a number.
            sound += [group] if self._keeps_facts([*sound, group]) else []
        return sound

    def _is_modest(self, group: Group) -> bool:
        """Whether a group only rewords: no check can vouch for a claim that comes or goes whole."""
        removed = (self._old[i] for hunk in group.hunks for i in hunk.old)
        written = {self._new_keys[j] for hunk in group.hunks for j in hunk.new}
        if any(map(_is_condition, removed)) and not written & (CONDITIONS | {"when"}):
            return False
        return (
            -_MOST_DROPPED[self._sentence.mode]
            <= self._growth(group)
            <= _MOST_ADDED + len(group.hunks) - 1
        )

    def _growth(self, group: Group) -> int:
        """How many content words a group brings to the sentence, less those that it takes away."""
        gone = stems(self._old, [i for hunk in group.hunks for i in hunk.old]) - self._new_stems
        come = stems(self._new, [j for hunk in group.hunks for j in hunk.new]) - self._old_stems
        return len(come) - len(gone)

    def _keeps_facts(self, chosen: Sequence[Group]) -> bool:
        """Whether the sentence with these edits passes the guarantees, and `check` too."""
        sentence, labels = self._sentence, Labels(self._sentence.context.sentence)
        output = self._rewriting(chosen).output
        path = chain(list(map(labels.add, output)))
        kept = guarantees.enforce(
            path, labels, sentence.context, keep=sentence.keep, whole=(), negations=True
        )
        if is_empty(kept) or not any(is_word(token.word) for token in output):
            return False
        text = self._layout.text(mend(output, sentence.context.sentence))
        kinds = {problem.kind for problem in compare(self._facts, Facts(text))}
        return kinds <= ({"lost-number"} if self._may_lose_numbers(output) else set())

    def _may_lose_numbers(self, output: Sequence[OutputToken]) -> bool:
        """Only where this mode's own deletions could, and with no number in its place."""
        if any(token.choice and facts.is_number(token.word.lower()) for token in output):
            return False
        lost = {at for at, key in enumerate(self._old_keys) if facts.is_number(key)}
        lost -= {token.source for token in output}
        return bool(lost) and not lost.difference(*(cut.tokens for cut in self._sentence.cuts))

    def _rewriting(self, chosen: Sequence[Group]) -> Rewriting:
        choice, written = span_edit(self._proposal(chosen), self._old)
        copies, span = Labels(self._sentence.context.sentence).copies, choice.span
        touched = frozenset(at for group in chosen for at in group.span)
        return Rewriting([*copies[: span.start], *written, *copies[span.stop :]], [choice], touched)

    def _proposal(self, chosen: Sequence[Group]) -> Proposal:
        hunks = sorted(
            (h for group in chosen for h in group.hunks), key=lambda h: (h.old.start, h.new.start)
        )
        span = range(min(g.span.start for g in chosen), max(g.span.stop for g in chosen))
        copies = {j: i for group in chosen for j, i in self._moved(group).items()}
        words: list[int | NewWord] = []
        at = span.start
        for hunk in hunks:
            words += range(at, hunk.old.start)
            words += [word for j in hunk.new for word in self._written(j, hunk, copies)]
            at = hunk.old.stop
        words += range(at, span.stop)
        new = [word.text for word in words if isinstance(word, NewWord)]
        cost = _EACH_HUNK * len(hunks) + _EACH_WORD * len(new)
        features = {"ease": sum(map(self._ease, chosen))}
        trusted = self._is_familiar(new)
        return Proposal(
            span, words, f"proposed: {self._name}", cost, features, frozenset(), trusted=trusted
        )

    def _moved(self, group: Group) -> dict[int, int]:
        """For each token of the rewrite that a group has only moved, its token in the source."""
        removed = [i for hunk in group.hunks for i in hunk.old]
        written = [j for hunk in group.hunks for j in hunk.new]
        found: dict[int, int] = {}
        while True:  # the longest run first, so that a phrase keeps its own "the" and its commas
            old = [None if i in found.values() else self._old_keys[i] for i in removed]
            new = ["" if j in found else self._new_keys[j] for j in written]
            a, b, size = SequenceMatcher(None, old, new, autojunk=False).find_longest_match()
            if not size:
                break
            found.update(zip(written[b : b + size], removed[a : a + size], strict=True))
        for j, i in list(found.items()):  # A moved number takes along the noun that it counts.
            is_free = j + 1 in written and j + 1 not in found and i + 1 not in found.values()
            if is_free and i + 1 in removed and self._is_count(i, j):
                found[j + 1] = i + 1
        spare = (i for i in removed if _is_negation(self._old[i]) and i not in found.values())
        restated = (j for j in written if _is_negation(self._new[j]) and j not in found)
        return dict(zip(list(restated), list(spare), strict=False)) | found

    def _is_count(self, old: int, new: int) -> bool:
        """Whether a number stands right before a plural noun that it counts, in both texts."""
        return all(
            tokens[at].relation == "nummod"
            and tokens[at].head == at + 1
            and tokens[at + 1].tag == "NNS"
            for tokens, at in ((self._old, old), (self._new, new))
        )

    def _written(self, at: int, hunk: Hunk, copies: dict[int, int]) -> list[int | NewWord]:
        token, source = self._new[at], copies.get(at, -1)
        form = uncontracted(self._new, at)
        # Only a stop that an edit writes gives the next word its capital.
        is_inner_stop = form in STOPS and at + 1 < len(self._new)
        is_restated = _is_negation(token) and self._old_keys[source] != self._new_keys[at]
        if source >= 0 and not is_restated and not is_inner_stop:
            return [source]
        if form in QUOTES and not self._sentence.context.quotations:
            return []
        return [NewWord(form, token.tag, -1 if is_inner_stop else source)]

    def _is_familiar(self, new: Sequence[str]) -> bool:
        """Whether each name and numeral is in the source, if only as part of "Delhi-based".

        Numbers in words are left to `check`, which knows that "one of them" has none.
        """
        known = {piece.lower() for piece in facts.cut(self._sentence.text)}
        fresh = {piece for word in new for piece in facts.cut(word) if piece.lower() not in known}
        is_plain = all(piece == "I" or piece.islower() or not is_word(piece) for piece in fresh)
        marks = "".join(word for word in new if word in QUOTES or word in "()[]{}")
        return is_plain and not marks.replace("()", "")

    def _ease(self, group: Group) -> float:
        """The gain from plainer words and shorter sentences, which decides between sources."""
        forms, others = ([token.form.lower() for token in side] for side in (self._old, self._new))
        gains = [
            word_effort(forms[i] for i in old) - word_effort(others[j] for j in new)
            for old, new in group.hunks
            if len(old) == len(new)
        ]
        edited = list(forms)
        for old, new in reversed(group.hunks):
            edited[old.start : old.stop] = others[new.start : new.stop]
        untangled = max(0.0, sentence_strain(forms) - sentence_strain(edited))
        return round(untangled + (sum(gains) if len(group.hunks) == 1 else max(0.0, sum(gains))), 4)


def _is_condition(token: Token) -> bool:
    return token.form.lower() in CONDITIONS and token.relation in ("mark", "case", "advmod")


def _is_negation(token: Token) -> bool:
    return token.form.lower() in facts.NEGATIONS


def _overlapping(chosen: Sequence[Group]) -> list[list[Group]]:
    clusters: list[list[Group]] = []
    stop = 0
    for group in sorted(chosen, key=lambda group: group.span.start):
        if group.span.start >= stop:
            clusters.append([])
        clusters[-1].append(group)
        stop = max(stop, group.span.stop)
    return clusters
