"""The reference page of the tables, from the catalog: `python -m engine.store.reference docs/tables.md`."""

import sys
from pathlib import Path

from engine.store import catalog
from engine.store.relation import Relation
from engine.version import FORMAT_VERSION
from loaders.schema import TABLES

_HEAD = f"""\
# Tables

<!-- `make docs` writes this page from loaders/schema/ and the catalogs in engine/store. -->

A plan is one DuckDB file with the plant's input tables and the results. It has format version {FORMAT_VERSION}, and
opens in DuckDB 1.4 and later. The descriptions below are also the comments on its tables and columns.
[Commands](commands.md#the-plan-file) says how the file is replaced, and what of yours survives in it.

## Types

| Holds | SQL type |
|---|---|
| id, text, kind, choice, days, steps | VARCHAR |
| time, end time | DECIMAL(18,6) in a numeric plant, TIMESTAMP in a dated one, and TIMESTAMPTZ once `timezone` is set |
| duration | In `time_unit`: DOUBLE in the inputs, and DECIMAL(18,6) in the results |
| quantity, signed quantity | DECIMAL(38,12) |
| share | DECIMAL(18,12), in which 0.8 is 80% |
| step | DECIMAL(18,6) |
| count, whole number | An integer; a count is at least 1 |
| number | A decimal, or DOUBLE for a ratio |
| day | DATE. In a numeric plant, the number of whole 24 hours since time 0, going by `time_unit` |
| date, local time | DATE and TIMESTAMP, on the plant's own clock |
| time of day | TIME |
| yes or no | BOOLEAN |
"""
_PARTS = (
    ("Results", "`engine solve` writes these, and `engine load` removes them.", catalog.RESULTS),
    ("History", "Each solve into a file adds to these, and `engine load` keeps them.", catalog.HISTORY),
    (
        "Views",
        "These are worked out from the tables whenever they are read. In a plant with a `timezone`, each time has a "
        "twin on the plant's own clock: `start_at_local` beside `start_at`, and so on.",
        catalog.VIEWS,
    ),
    (
        "Inputs",
        "Columns in bold are required, and further columns of your own are kept. You may edit these tables with SQL "
        "and run `engine solve` with no plant. In a plant given as orders, `jobs`, `network`, `products` and "
        "`alternatives` are made afresh by each solve.",
        (*catalog.INPUTS, catalog.SETTINGS),
    ),
)


def page() -> str:
    lines = [_HEAD]
    for title, introduction, relations in _PARTS:
        if relations:
            lines += [f"## {title}\n\n{introduction}\n", *map(_section, relations)]
    return "\n".join(lines)


def _section(relation: Relation) -> str:
    required = [each.name for each in TABLES[relation.name].columns if each.required] if relation.name in TABLES else []
    lines = [f"### {relation.name}", "", relation.comment, "", "| Column | Holds | Meaning |", "|---|---|---|"]
    for column in relation.columns:
        name = f"**`{column.name}`**" if column.name in required else f"`{column.name}`"
        lines.append(f"| {name} | {column.holds} | {column.comment} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(page(), encoding="utf-8")
