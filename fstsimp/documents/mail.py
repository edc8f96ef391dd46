"""An e-mail: the writer's own paragraphs, in its parts of plain text."""

import quopri
import re
import warnings
from collections.abc import Iterator
from email.message import Message
from email.parser import HeaderParser

from fstsimp.documents import code, inline
from fstsimp.documents.building import LINE, STAND_IN, Builder, Kind, Mark, runs, trimmed
from fstsimp.documents.prose import Prose
from fstsimp.errors import FstsimpWarning

HEADER = re.compile(r"[A-Za-z][\w-]{0,70}:[ \t\r\n]|From \S+ .{0,40}\d:\d\d")
# A signature, or the message that this one answers.
_END = re.compile(r"--(?: |=20)?\s*+\Z|-{2,20} ?(?:Original|Forwarded) [Mm]essage|_{20}|-----BEGIN")
_NOT_OWN = re.compile(r"\s*+>|(?:From|To|Cc|Sent|Date|Subject): |.*\bwrote:\s*+\Z")
_ENCODED = re.compile(r"=[ \t]*+(?:\r\n?|\n)|(?:=[0-9A-Fa-f]{2})++")


def read_mail(source: str) -> Prose:
    # New words are ASCII, so that they suit any character set and transfer encoding.
    builder = Builder(Prose(source, refused=r"[^\s -<>-~]"), wrap="\n")
    left = set()
    for headers, lines in _parts(source):
        kind, encoding = headers.get_content_type(), _encoding(headers)
        if kind != "text/plain" or headers.get_content_disposition() == "attachment":
            left |= {kind} & {"text/html", "multipart/signed"}
        elif encoding == "base64":
            left.add("base64")
        else:
            for span in runs(_own_lines(lines, encoding == "quoted-printable")):
                start, end = trimmed(source, *span)
                encoded = _ENCODED.finditer(source, start, end + 1)
                marks = [_decoded(found, end, headers) for found in encoded]
                marks = marks if encoding == "quoted-printable" else []
                code.add_paragraph(builder, start, end, inline.TEXT, marks)
    for kind in sorted(left):
        message = f"an e-mail's {kind} part is left as it is: only unsigned plain text is read"
        warnings.warn(message, FstsimpWarning, stacklevel=2)
    return builder.finish()


def _parts(source: str) -> Iterator[tuple[Message, list[re.Match[str]]]]:
    """The headers and the lines of each part. The email package would not give their offsets."""
    boundaries: set[str] = set()
    head: list[str] | None = [] if HEADER.match(source) else None
    headers = Message()
    body: list[re.Match[str]] = []
    for line in LINE.finditer(source):
        text = line[0].rstrip()
        if text in boundaries or text.removesuffix("--") in boundaries:
            yield headers, body
            headers, body, head = Message(), [], []
        elif head is None:
            if text.startswith("From ") and HEADER.match(text):  # the next message of a mailbox
                yield headers, body
                headers, body, head = Message(), [], []
            else:
                body.append(line)
        elif text:
            head.append(text + "\n")
        else:
            headers, head = HeaderParser().parsestr("".join(head)), None
            if headers.get_content_type() != "multipart/signed" and headers.get_boundary():
                boundaries.add(f"--{headers.get_boundary()}")
    yield headers, body


def _encoding(headers: Message) -> str:
    return str(headers.get("Content-Transfer-Encoding", "")).strip().lower()


def _own_lines(lines: list[re.Match[str]], is_encoded: bool) -> Iterator[re.Match[str] | None]:
    is_own = carries_on = False
    for line, verbatim in zip(lines, code.verbatim_lines(m[0] for m in lines), strict=True):
        if not carries_on:
            if _END.match(line[0]):
                return
            is_own = not verbatim and not _NOT_OWN.match(line[0])
        yield line if is_own else None
        carries_on = is_encoded and line[0].rstrip().endswith("=")


def _decoded(found: re.Match[str], end: int, headers: Message) -> Mark:
    if found[0][-1] in "\r\n":
        return Mark(Kind.JOINT, found.start(), min(found.end(), end))
    try:
        shown = quopri.decodestring(found[0].encode()).decode(headers.get_content_charset("utf-8"))
    except (LookupError, ValueError):
        shown = STAND_IN
    return Mark(Kind.ATOM, *found.span(), shown)
