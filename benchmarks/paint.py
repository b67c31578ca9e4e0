"""A paint plant whose tanks are held until they are emptied: `python -m benchmarks.paint PLANT FOLDER [--times N]`.

In the given plant, a batch of bulk paint takes a tank while it is tinted, and each filling job takes any tank. Here the
batch keeps its tank until it is filled into cans, and the filling must start within 48 hours.
"""

import argparse
import csv
import shutil
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import read_csv

Record = dict[str, str]
_TANK = "TANK"
_LONGEST_WAIT = "48h"
_IDS = ("element_id", "item_id", "order_id", "parent_id", "component_id")


def write(source: Path, folder: Path, times: int = 1, *, is_longer: bool = False) -> Path:
    """With `times`, there are so many copies of all the elements, items and orders, which share their raw materials."""
    tables = {path.stem: read_csv(path) for path in source.glob("*.csv")}
    in_tanks = [row for row in tables["routings"] if row["element_id"] == _TANK]
    batch_sizes = {row["item_id"]: row["max_lot"] for row in tables["items"] if row["max_lot"]}
    tables["step_resources"] = [
        {"item_id": row["item_id"], "step": row["step"], "element_id": _TANK, "until_used": "yes"} for row in in_tanks
    ]
    for row in tables["bom"]:
        row["max_lag"] = _LONGEST_WAIT if row["component_id"] in batch_sizes else ""
    shared = {row["component_id"] for row in tables["bom"]} - {row["item_id"] for row in tables["routings"]}
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(source / "plant.toml", folder)
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(copy for row in rows for copy in _copies(row, times, shared))
    return folder


def _copies(row: Record, times: int, shared: set[str]) -> Iterator[Record]:
    own = [column for column in _IDS if column in row and row[column] not in shared]
    yield row
    for number in range(2, times + 1) if own else ():
        yield row | {column: f"{row[column]}-{number}" for column in own}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plant", type=Path, help="the paint plant as it is given")
    parser.add_argument("folder", type=Path, help="where to write the new plant")
    parser.add_argument("--times", type=int, default=1, help="how many times as large")
    args = parser.parse_args()
    write(args.plant, args.folder, args.times)


if __name__ == "__main__":
    main()
