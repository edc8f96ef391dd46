"""The text of Word's paragraphs, and which of it may be edited."""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from fstsimp.documents import code, inline
from fstsimp.documents.building import STAND_IN, Builder, Kind, Mark, trimmed
from fstsimp.documents.prose import Prose
from fstsimp.documents.word.package import Element
from fstsimp.text.words import words

NOT_XML = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"

_UNEDITED_STYLE = re.compile(
    r"(?i)heading|title|caption|\btoc\b|index|bibliograph|\bcode\b|verbatim|preformatted|macro"
)
_CODE_FONT = re.compile(r"(?i)courier|consolas|menlo|monaco|\bmono\b|\bcode\b")
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_RAISED = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
_OFF = words("0 false off")
# These take no room, and an edit passes over them and leaves them where they are.
_UNSEEN = words("""
    pPr rPr sdtPr sdtEndPr smartTagPr customXmlPr proofErr bookmarkStart bookmarkEnd permStart
    permEnd lastRenderedPageBreak softHyphen commentReference instrText
""")
_CONTAINERS = words("hyperlink fldSimple sdt sdtContent smartTag customXml ins moveTo bdo dir")
# Runs that differ only in these look alike to a reader.
_SLIGHT = words("lang noProof kern spacing w bCs iCs szCs rtl cs snapToGrid webHidden")


class Role(Enum):
    FREE = auto()
    HELD = auto()  # read as words, but never edited: a link, a field, another's insertion
    ASIDE = auto()  # not read: a footnote's mark, a picture, raised or struck-out text
    FORMULA = auto()
    BREAK = auto()


class Piece(NamedTuple):
    """The text of one element, such as ``w:t``. A free piece's run is a child of the paragraph."""

    element: Element
    text: str
    role: Role
    look: Hashable = None  # its formatting, and the comments that are on it


@dataclass
class Paragraph:
    pieces: list[Piece]
    is_prose: bool

    @cached_property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)

    @cached_property
    def usual_look(self) -> Hashable:
        """Most of the words have this look. Any other is an emphasis."""
        sizes: Counter[Hashable] = Counter()
        for piece in self.pieces:
            sizes[piece.look] += len(piece.text) * (piece.role is Role.FREE)
        return max(sizes, key=sizes.__getitem__)

    def prose(self) -> Prose:
        text = self.text
        builder = Builder(Prose(text + "\n\n", refused=NOT_XML))
        if self.is_prose and not code.is_label(text) and not code.looks_like_code(text, text):
            start, end = trimmed(text, 0, len(text))
            marks = list(self._marks())
            if marks:
                start, end = min(start, marks[0].start), max(end, marks[-1].end)
            builder.block(start, end, marks)
        return builder.finish()

    def _marks(self) -> Iterator[Mark]:
        at = 0
        for (role, look), group in groupby(self.pieces, lambda piece: piece[2:]):
            start, at = at, at + sum(len(piece.text) for piece in group)
            if role is Role.BREAK:
                yield Mark(Kind.WALL, start, at, self.text[start:at])
            elif role in (Role.ASIDE, Role.FORMULA):
                yield Mark(Kind.ATOM, start, at, STAND_IN * (role is Role.FORMULA))
            elif role is Role.HELD:
                yield from (Mark(Kind.HOLD, start, start), Mark(Kind.RELEASE, at, at))
            else:
                is_emphasis = look != self.usual_look
                yield from [Mark(Kind.OPEN, start, start)] * is_emphasis
                yield from inline.find_marks(inline.TYPED, self.text, start, at)
                yield from [Mark(Kind.CLOSE, at, at)] * is_emphasis


def read_paragraphs(root: Element, unedited: Collection[str] = ()) -> Iterator[Paragraph]:
    """Each paragraph that has text. Those in an `unedited` style are not prose."""
    reader = _Reader(unedited)
    for element in root.iter(root.tag.rpartition("}")[0] + "}p"):
        around = list(element.iterancestors())
        if any(name_of(outer) == "Fallback" for outer in around):  # a text box's second copy
            continue
        is_prose = not any(map(_is_unedited, around)) and not _has(element, "pPr/outlineLvl")
        is_prose = is_prose and _value(element, "pPr/pStyle") not in unedited
        paragraph = Paragraph(list(reader.pieces(element)), is_prose)
        if paragraph.text.strip():
            yield paragraph


def unedited_styles(styles: Element | None) -> set[str]:
    """The ids of the styles for headings, captions, code and the like, and of those based on them.

    Ids are in the writer's language, but the names of Word's own styles are always English.
    """
    found = {"Title", *(f"Heading{level}" for level in range(1, 10))}
    heirs: dict[str, list[str]] = {}
    for style in () if styles is None else styles.iter("{*}style"):
        own = attribute(style, "styleId")
        heirs.setdefault(_value(style, "basedOn"), []).append(own)
        is_named = _UNEDITED_STYLE.search(_value(style, "name"))
        is_code = _is_code(style) and attribute(style, "default") in ("", *_OFF)
        if is_named or is_code or _has(style, "pPr/outlineLvl"):
            found.add(own)
    waiting = list(found := found - {""})
    while waiting:
        waiting += (new := heirs.pop(waiting.pop(), []))
        found.update(new)
    return found - {""}


class _Reader:
    """Fields and comments may run on from one paragraph to the next."""

    def __init__(self, unedited: Collection[str]) -> None:
        self._unedited = unedited
        self._open_fields = self._open_comments = self._comment_edges = 0

    def pieces(self, parent: Element, held: bool = False) -> Iterator[Piece]:
        for child in parent.iterchildren("*"):
            name = name_of(child)
            if name in ("oMath", "oMathPara"):
                yield Piece(child, "".join(t.text or "" for t in child.iter("{*}t")), Role.FORMULA)
            elif name == "r":
                yield from self._run(child, held)
            elif name in _CONTAINERS:
                yield from self.pieces(child, held=True)
            elif step := {"commentRangeStart": 1, "commentRangeEnd": -1}.get(name):
                self._open_comments = max(0, self._open_comments + step)
                self._comment_edges += 1
            elif name not in _UNSEEN:
                yield Piece(child, "", Role.ASIDE)

    def _run(self, run: Element, held: bool) -> Iterator[Piece]:
        role = self._role(run, held)
        look = _formatting(run), self._comment_edges if self._open_comments else 0
        for child in run.iterchildren("*"):
            name = name_of(child)
            if name == "fldChar":
                step = {"begin": 1, "end": -1}.get(attribute(child, "fldCharType"), 0)
                self._open_fields = max(0, self._open_fields + step)
                yield Piece(child, "", Role.HELD)
            elif name == "t" and not _has(run, "rPr/vanish"):
                text = re.sub(r"[\r\n]", " ", child.text or "")
                if role is Role.ASIDE and _value(run, "rPr/vertAlign") == "superscript":
                    text = text.translate(_RAISED)  # or 10⁶ would read as 106
                own = Role.HELD if self._open_fields and role is Role.FREE else role
                yield from [Piece(child, text, own, look if own is Role.FREE else None)] * bool(
                    text
                )
            elif character := _CHARACTERS.get(name):
                yield Piece(child, character, Role.BREAK if character.isspace() else Role.HELD)
            elif name not in _UNSEEN:
                yield Piece(child, "", Role.FORMULA if name == "sym" else Role.ASIDE)

    def _role(self, run: Element, held: bool) -> Role:
        level = _value(run, "rPr/vertAlign")
        if level == "superscript" or _has(run, "rPr/strike") or _has(run, "rPr/dstrike"):
            return Role.ASIDE
        if _is_code(run) or _value(run, "rPr/rStyle") in self._unedited:
            return Role.HELD
        return (
            Role.HELD if held or level == "subscript" or _has(run, "rPr/rPrChange") else Role.FREE
        )


def _formatting(run: Element) -> Hashable:
    found = set()
    for each in run.iterfind("{*}rPr/*"):
        if (name := name_of(each)) == "rFonts":  # which has fonts for other scripts too
            found.add((name, attribute(each, "ascii") or attribute(each, "asciiTheme")))
        elif name not in _SLIGHT:
            found.add((name, " ".join(sorted(each.values()))))
    return frozenset(found - {("rFonts", "")})


def _is_unedited(outer: Element) -> bool:
    """A text box, a table's header or tracked row, or a control that is locked or filled in."""
    signs = {
        "tr": ("trPr/tblHeader", "trPr/del", "trPr/ins"),
        "sdt": ("sdtPr/lock", "sdtPr/dataBinding", "sdtPr/showingPlcHdr"),
    }
    name = name_of(outer)
    return name == "txbxContent" or any(_has(outer, sign) for sign in signs.get(name, ()))


def _is_code(styled: Element) -> bool:
    fonts = _find(styled, "rPr/rFonts")
    return fonts is not None and bool(_CODE_FONT.search(attribute(fonts, "ascii")))


def name_of(element: Element) -> str:
    """Names count without their namespace, which is another in Word's strict format."""
    return element.tag.rpartition("}")[2]


def attribute(element: Element, name: str) -> str:
    return element.get(element.tag.rpartition("}")[0] + "}" + name, "")


def _find(element: Element | None, path: str) -> Element | None:
    for name in path.split("/"):
        if element is not None:
            element = next(element.iterchildren("{*}" + name), None)
    return element


def _value(element: Element, path: str) -> str:
    return "" if (found := _find(element, path)) is None else attribute(found, "val")


def _has(element: Element, path: str) -> bool:
    if (found := _find(element, path)) is None:
        return False
    # Outline levels 0 to 8 are headings, and 9 is body text.
    return attribute(found, "val") not in (("9",) if path.endswith("outlineLvl") else _OFF)
