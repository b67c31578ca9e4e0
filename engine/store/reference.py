"""Writes the reference page of the tables from the catalog: `python -m engine.store.reference docs/tables.md`."""

import sys
from pathlib import Path

from engine.store import catalog
from engine.store.relation import Relation
from engine.version import FORMAT_VERSION
from loaders.schema import TABLES

_HEAD = f"""\
# Tables

<!-- `make docs` writes this page from loaders/schema/ and the catalogs in engine/store. -->

A plan is one DuckDB file that holds the plant's input tables and the results. It has format version {FORMAT_VERSION},
and opens in DuckDB 1.4 and later. The file also holds the descriptions below, as comments on its tables and columns.
[Commands](commands.md#the-plan-file) says how a solve replaces the file, and which of your additions it keeps.

*Clock time* counts every hour, including nights and weekends. *Working time* counts only the hours in which the element
is open. With shifts from 08:00 to 16:00, the time from Monday 15:00 to Tuesday 09:00 is 18 hours of clock time and
2 hours of working time. *Null* is an empty cell.

## Types

The column "Holds" on this page says what kind of value a column has. Each kind has this SQL type:

| Holds | SQL type |
|---|---|
| id, text, kind, choice, days, steps | VARCHAR |
| time, end time | DECIMAL(18,6) if times are numbers. For dates, TIMESTAMP, or TIMESTAMPTZ if `timezone` is set |
| duration | DOUBLE in the inputs, and DECIMAL(18,6) in the results. The unit is the plant's `time_unit` |
| quantity, signed quantity | DECIMAL(38,12) |
| share | DECIMAL(18,12), in which 0.8 is 80% |
| step | DECIMAL(18,6) |
| count, whole number | An integer. A count is at least 1 |
| number | A decimal, or DOUBLE for a ratio |
| day | DATE. If times are numbers, the number of whole days since time 0. So hour 50 is on day 2 |
| date, local time | DATE and TIMESTAMP, on the plant's own clock |
| time of day | TIME |
| yes or no | BOOLEAN |
"""
_PARTS = (
    ("Results", "`engine solve` writes these tables, and `engine load` removes them.", catalog.RESULTS),
    ("History", "Each solve into a file adds rows to these tables. `engine load` keeps the rows.", catalog.HISTORY),
    (
        "Views",
        "DuckDB works out a view from the tables each time that you read it. In a plant with a `timezone`, each time "
        "in a view has a second column that shows it on the plant's own clock. For example, `start_at_local` stands "
        "beside `start_at`.",
        catalog.VIEWS,
    ),
    (
        "Inputs",
        "The columns in bold are required. Engine also keeps any further columns of your own. You may edit these "
        "tables with SQL, and then run `engine solve` without naming a plant. In a plant given as orders, each solve "
        "replaces `jobs`, `network`, `products` and `alternatives`, so your edits to those tables are lost.",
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
