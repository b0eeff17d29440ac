"""The members of a zipped workbook, found as leniently as the reader of its values finds them."""

import io
import posixpath
from typing import NamedTuple
from xml.etree import ElementTree
from zipfile import ZipFile

from tlcore.reading.limits import MAX_UNPACKED_BYTES, check_size


class Relation(NamedTuple):
    kind: str  # such as styles or worksheet
    path: str


class Archive:
    def __init__(self, data: bytes) -> None:
        self._zip = ZipFile(io.BytesIO(data))
        members = self._zip.infolist()
        check_size(sum(member.file_size for member in members), "The unpacked workbook", MAX_UNPACKED_BYTES)
        self._members = {_plain(member.filename): member for member in members}

    def __contains__(self, path: str) -> bool:
        return path in self._members

    def read(self, path: str) -> bytes:
        return self._zip.read(self._members[path])

    def tree(self, path: str) -> ElementTree.Element:
        """Empty for a member that is not there."""
        return ElementTree.fromstring(self.read(path) if path in self else "<none/>")

    def relations(self, path: str) -> dict[str, Relation]:
        """The members that this one refers to, by the id of the reference."""
        folder, name = posixpath.split(path)
        return {
            link.get("Id", ""): Relation(posixpath.basename(link.get("Type", "")), target)
            for link in self.tree(posixpath.join(folder, "_rels", f"{name}.rels"))
            if (target := _plain(posixpath.join(folder, link.get("Target", "").replace("\\", "/")))) in self
        }

    def related(self, path: str, kind: str, usual: str) -> str:
        return next((each.path for each in self.relations(path).values() if each.kind == kind), usual)


def _plain(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lstrip("/").lower()
