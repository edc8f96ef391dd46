"""Machines over bytes or characters, and the way between them and machines over words.

A path is spelled as its tokens with a space between each two, and is cut again at spaces.
"""

from collections.abc import Iterable, Iterator

import pynini
import pywrapfst

from fstsimp.automata.acceptor import normalise, with_symbols
from fstsimp.automata.building import chain
from fstsimp.automata.vocabulary import Vocabulary
from fstsimp.errors import InputError

SPACE = ord(" ")
_CONTINUATION = range(0x80, 0xC0)  # the bytes after the first of a character
_CONTROL = range(0x80, 0xA0)  # as characters, these are in no text


def labels_of(fst: pywrapfst.Fst, side: str) -> set[int]:
    """The labels but epsilon on one side, "ilabel" or "olabel", of a machine's arcs."""
    return {getattr(arc, side) for state in fst.states() for arc in fst.arcs(state)} - {0}


def is_character_table(table: pywrapfst.SymbolTableView, labels: Iterable[int]) -> bool:
    """Whether a table numbers these labels as ASCII does, and so names no words."""
    named = [(label, table.find(label)) for label in labels if SPACE < label < 127]
    return bool(named) and all(
        symbol == chr(label) or symbol.lower() == f"<0x{label:02x}>" for label, symbol in named
    )


def guess_token_type(fst: pynini.Fst) -> str:
    """Whether a machine's labels are bytes ("byte") or code points ("utf8")."""
    labels = labels_of(fst, "ilabel") | labels_of(fst, "olabel")
    if any(255 < label < 0xF8FE for label in labels):  # pynini's own symbols start there
        return "utf8"
    if max(labels, default=0) < 0x80:
        return "byte"
    if not labels.isdisjoint(_CONTROL):  # The alphabet is every label, so it tells nothing.
        return "utf8" if _rewrites_a_lone_byte(fst) else "byte"
    sides = (pynini.project(fst, side).rmepsilon() for side in ("input", "output"))
    return "byte" if all(map(_could_be_utf8_bytes, sides)) else "utf8"


def _rewrites_a_lone_byte(fst: pynini.Fst) -> bool:
    """Whether a rewrite, if it were over bytes, would start or end inside a character."""
    arcs = ((state, arc) for state in fst.states() for arc in fst.arcs(state))
    edits = [(state, arc) for state, arc in arcs if arc.ilabel != arc.olabel]
    if any(arc.ilabel in _CONTROL or arc.olabel in _CONTROL for _, arc in edits):
        return False
    return any(
        (0xC0 <= arc.ilabel < 256 and _ascii_follows(fst, arc.nextstate, "ilabel"))
        or (0xC0 <= arc.olabel < 256 and _ascii_follows(fst, arc.nextstate, "olabel"))
        or (arc.ilabel in _CONTINUATION and state == fst.start())
        for state, arc in edits
    )


def _ascii_follows(fst: pynini.Fst, start: int, side: str) -> bool:
    """Whether the next label on this side, past any epsilons, can be an ASCII one."""
    states = [start]
    for state in states:
        for arc in fst.arcs(state):
            if 0 < getattr(arc, side) < 0x80:
                return True
            if not getattr(arc, side) and arc.nextstate not in states:
                states.append(arc.nextstate)
    return False


def _could_be_utf8_bytes(fst: pynini.Fst) -> bool:
    """Whether continuation bytes come after each leading byte, and after no ASCII one."""
    steps = {(arc.ilabel, arc.nextstate) for state in fst.states() for arc in fst.arcs(state)}
    for leads, state in {(label >= 0xC0, to) for label, to in steps if label not in _CONTINUATION}:
        if any((arc.ilabel in _CONTINUATION) != leads for arc in fst.arcs(state)):
            return False
        if leads and fst.final(state) != pynini.Weight.zero("tropical"):
            return False
    return not any(arc.ilabel in _CONTINUATION for arc in fst.arcs(fst.start()))


def encode(text: str, token_type: str) -> list[int]:
    """The labels that spell a text."""
    return list(text.encode(errors="surrogatepass") if token_type == "byte" else map(ord, text))


def speller(vocabulary: Vocabulary, token_type: str) -> pynini.Fst:
    """The transducer from any string of these words to its spelling."""
    word = pynini.Fst()
    for text, label in vocabulary.items():
        word.union(pynini.cross(chain([label]), chain(encode(text, token_type))))
    word.rmepsilon()
    return (word + (pynini.cross("", " ") + word).closure()).closure(0, 1).rmepsilon()


def to_words(spelled: pynini.Fst, token_type: str) -> pynini.Fst:
    """Cut the output of a machine over bytes or characters into words.

    Args:
        spelled: A tropical machine with finitely many outputs.
        token_type: "byte" or "utf8".

    Returns:
        The acceptor of the same texts at the same costs, with word symbols.

    Raises:
        InputError: The outputs are endless, or one of them is not UTF-8 text.
    """
    vocabulary, fst = Vocabulary(), pynini.Fst()
    spelled = normalise(with_symbols(pynini.project(spelled, "output").rmepsilon(), vocabulary))
    if spelled.num_states():
        end = fst.add_state()
        states, queue = {spelled.start(): fst.add_state()}, [spelled.start()]
        fst.set_start(states[spelled.start()]).set_final(end)
        for source in queue:
            for labels, cost, target in _words_from(spelled, source):
                if target is not None and target not in states:
                    states[target] = fst.add_state()
                    queue.append(target)
                label = vocabulary.add(_decode(labels, token_type)) if labels else 0
                after = end if target is None else states[target]
                fst.add_arc(states[source], pynini.Arc(label, label, cost, after))
    return with_symbols(fst, vocabulary)


def _words_from(fst: pynini.Fst, start: int) -> Iterator[tuple[tuple[int, ...], float, int | None]]:
    """Each way to the next space or the end: its labels, its cost and the state after a space."""
    free, never = pynini.Weight.one("tropical"), pynini.Weight.zero("tropical")
    stack: list[tuple[tuple[int, ...], float, int]] = [((), 0.0, start)]
    while stack:
        labels, cost, state = stack.pop()
        if (final := fst.final(state)) != never:
            yield labels, cost + float(final), None
        for arc in fst.arcs(state):
            total = cost if (weight := arc.weight) == free else cost + float(weight)
            if arc.olabel == SPACE:
                yield labels, total, arc.nextstate
            else:
                stack.append(((*labels, arc.olabel), total, arc.nextstate))


def _decode(labels: tuple[int, ...], token_type: str) -> str:
    try:
        if token_type == "byte":
            return bytes(labels).decode(errors="surrogatepass")
        return "".join(map(chr, labels))
    except ValueError:
        cause = f"the machine writes the labels {list(labels)}, which are not {token_type} text"
        raise InputError(f"{cause}: check its token type, or attach word symbols") from None
