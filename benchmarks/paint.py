"""A paint plant whose tanks are held until they are emptied: `python -m benchmarks.paint PLANT FOLDER`.

In the given plant, a batch of bulk paint takes a tank while it is tinted, and each filling job takes any tank. Here the
batch keeps its tank until it is filled into cans, and the filling must start within 48 hours.
"""

import argparse
import csv
import shutil
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from benchmarks.harness import read_csv

Record = dict[str, str]
Tables = dict[str, list[Record]]
_TANK = "TANK"
_LONGEST_WAIT = "48h"
_IDS = ("element_id", "item_id", "order_id", "parent_id", "component_id")


def write(source: Path, folder: Path, *, shares_batches: bool = False, wider: int = 1, longer: int = 1) -> Path:
    """A wider plant has so many copies of everything, which share their raw materials. A longer one repeats its orders.

    With `shares_batches`, no filling job takes more than one batch of paint, and a colour's cans share their batches.
    """
    tables = {path.stem: read_csv(path) for path in source.glob("*.csv")}
    _hold_tanks(tables)
    if shares_batches:
        _share_batches(tables)
    tables["orders"] = list(_repeated(tables["orders"], longer))
    _widen(tables, wider)
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(source / "plant.toml", folder)
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
    return folder


def _hold_tanks(tables: Tables) -> None:
    steps = {row["item_id"]: row["step"] for row in tables["routings"] if row["element_id"] == _TANK}
    tables["step_resources"] = [
        {"item_id": item, "step": step, "element_id": _TANK, "until_used": "yes"} for item, step in steps.items()
    ]
    for row in tables["bom"]:
        row["max_lag"] = _LONGEST_WAIT if row["component_id"] in steps else ""


def _share_batches(tables: Tables) -> None:
    items = {row["item_id"]: row for row in tables["items"]}
    for row in (row for row in tables["bom"] if row["max_lag"]):
        bulk = items[row["component_id"]]
        bulk["lot_period"] = _LONGEST_WAIT
        items[row["parent_id"]]["max_lot"] = f"{float(bulk['max_lot']) / float(row['quantity']):g}"


def _repeated(orders: list[Record], times: int) -> Iterator[Record]:
    dues = [datetime.fromisoformat(row["due"]) for row in orders]
    period = max(dues) - min(dues) + timedelta(weeks=1)
    yield from orders
    for turn in range(1, times):
        for row, due in zip(orders, dues, strict=True):
            yield row | {"order_id": f"{row['order_id']}+{turn}", "due": f"{due + turn * period:%Y-%m-%d %H:%M}"}


def _widen(tables: Tables, times: int) -> None:
    raw_materials = {row["component_id"] for row in tables["bom"]} - {row["item_id"] for row in tables["routings"]}
    for row in (row for row in tables["stock"] if row["item_id"] in raw_materials):
        row["quantity"] = f"{times * float(row['quantity']):f}"
    for name, rows in tables.items():
        tables[name] = [copy for row in rows for copy in _copies(row, times, raw_materials)]


def _copies(row: Record, times: int, shared: set[str]) -> Iterator[Record]:
    own = [column for column in _IDS if column in row and row[column] not in shared]
    yield row
    for number in range(2, times + 1) if own else ():
        yield row | {column: f"{row[column]}-{number}" for column in own}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plant", type=Path, help="the paint plant as it is given")
    parser.add_argument("folder", type=Path, help="where to write the new plant")
    parser.add_argument("--shares-batches", action="store_true", help="the cans of a colour share their batches")
    parser.add_argument("--wider", type=int, default=1, help="so many copies of the elements, items and orders")
    parser.add_argument("--longer", type=int, default=1, help="so many times the weeks of orders")
    args = parser.parse_args()
    write(args.plant, args.folder, shares_batches=args.shares_batches, wider=args.wider, longer=args.longer)


if __name__ == "__main__":
    main()
