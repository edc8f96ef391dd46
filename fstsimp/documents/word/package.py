"""The zip archive of a Word file. All but the body is copied as it is.

python-docx is not used, as it unpacks every part with no limit and has no tracked changes.
"""

import io
import posixpath
import shutil
import zipfile
import zlib
from copy import copy
from typing import Any

from lxml import etree

from fstsimp.errors import InputError, display_name
from fstsimp.text import atomic_path, limits
from fstsimp.text.reading import StrPath, iter_blocks

Element = Any  # lxml has no types

MAX_FILE_BYTES = 250_000_000
MAX_XML_BYTES = 50_000_000
MAX_TAGS = 3_000_000  # a tag takes some hundred bytes in memory, however short it is
MAX_PARTS = 10_000
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # which also wraps a new file that has a password
_DAMAGE = zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError, OverflowError


class Package:
    def __init__(self, path: StrPath) -> None:
        self._name = display_name(path)
        data = self._bytes(path)
        try:
            self._zip = zipfile.ZipFile(data)
            self._check_parts(data.getbuffer().nbytes)
        except InputError:
            raise
        except (*_DAMAGE, ValueError):
            raise self._refusal("the Word file is cut short or damaged") from None
        if (body := self._target("", "officeDocument")) is None:
            raise self._refusal("this is a zip file, but it holds no Word document")
        self._body = body

    def body(self) -> Element:
        """The main part, parsed afresh."""
        root = self._parse(self._body)
        if "wordprocessingml" not in root.tag or not root.tag.endswith("}document"):
            raise self._refusal("this is an Office file, but not a Word document")
        return root

    def related(self, kind: str) -> Element | None:
        """A part that the body refers to, such as "styles" or "footnotes"."""
        name = self._target(self._body, kind)
        return None if name is None else self._parse(name)

    def save(self, path: StrPath, body: Element) -> None:
        xml = etree.tostring(
            body.getroottree(), xml_declaration=True, encoding="UTF-8", standalone=True
        )
        with atomic_path(path) as temporary, zipfile.ZipFile(temporary, "w") as written:
            for part in self._zip.infolist():
                if part.filename == self._body:
                    written.writestr(copy(part), xml)
                    continue
                with self._zip.open(part) as old, written.open(copy(part), "w") as new:
                    shutil.copyfileobj(old, new)

    def _bytes(self, path: StrPath) -> io.BytesIO:
        data = io.BytesIO()
        for block in iter_blocks(path):
            if not data.tell() and block.startswith(_OLD_OFFICE):
                cause = "this Word file has a password, or is in the old .doc format"
                raise self._refusal(f"{cause}; save it as .docx, with no password")
            if not data.tell() and block[:2] not in (b"PK", b"P"):
                raise self._refusal("this is not a Word file; if it is text, name its format")
            if data.tell() + data.write(block) > MAX_FILE_BYTES:
                raise self._too_large(f"it is over {MAX_FILE_BYTES / 1e6:g} MB")
        if not data.tell():
            raise self._refusal("the Word file is empty")
        return data

    def _check_parts(self, size: int) -> None:
        parts = self._zip.infolist()
        if len(parts) > MAX_PARTS:
            raise self._too_large(f"it has over {MAX_PARTS:,} parts")
        if sum(part.file_size for part in parts) > limits.unpacking_limit(size):
            raise self._too_large(f"it unpacks to over {limits.describe_unpacking_limit()}")
        if any(part.flag_bits & 1 for part in parts):
            raise self._refusal("the file has a password; save it without one")
        # Word uses no other method, and zipfile unpacks the others with no bound on memory.
        known = all(p.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts)
        if not known or len(set(self._zip.namelist())) < len(parts) or self._zip.testzip():
            raise zipfile.BadZipFile

    def _target(self, source: str, kind: str) -> str | None:
        folder, name = posixpath.split(source)
        if (relations := self._find(posixpath.join(folder, "_rels", f"{name}.rels"))) is None:
            return None
        for relation in self._parse(relations).iter("{*}Relationship"):
            if relation.get("Type", "").endswith(f"/{kind}"):
                target = posixpath.join("/", folder, relation.get("Target", ""))
                return self._find(posixpath.normpath(target).lstrip("/"))
        return None

    def _find(self, name: str) -> str | None:
        """Word ignores the case of a part's name, and the direction of its slashes."""
        names = self._zip.namelist()
        return next((n for n in names if n.replace("\\", "/").lower() == name.lower()), None)

    def _parse(self, name: str) -> Element:
        if (size := self._zip.getinfo(name).file_size) > MAX_XML_BYTES:
            raise self._too_large(f"{name} unpacks to over {MAX_XML_BYTES / 1e6:g} MB")
        with self._zip.open(name) as part:
            xml = part.read(size)
        if xml.count(b"<") > MAX_TAGS:
            raise self._too_large(f"{name} has over {MAX_TAGS:,} tags")
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        try:
            root = etree.fromstring(xml, parser)
        except etree.XMLSyntaxError as error:
            raise self._refusal(f"the Word file is damaged: {name}: {error.msg}") from None
        if root.getroottree().docinfo.doctype:
            raise self._refusal(f"the Word file is damaged: {name} has a DOCTYPE")
        return root

    def _too_large(self, cause: str) -> InputError:
        return self._refusal(f"the Word file is too large: {cause}; split it into smaller ones")

    def _refusal(self, cause: str) -> InputError:
        return InputError(cause, self._name)
