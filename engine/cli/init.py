"""`engine init`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from engine.cli import output

if TYPE_CHECKING:
    from loaders import Plant, Problem
    from loaders.proposal.preview import Preview, TablePreview

_MOST_PROBLEMS = 12


def init(
    plant: Annotated[str, typer.Argument(metavar="PLANT", help="A folder of tables, a workbook or a DuckDB file.")],
) -> None:
    """Show how your files would be read, and write a plant.toml.

    It holds the best guesses at which file is which table and which header is which column, and a short query for a
    file that needs one. No file is ever replaced: where there is a plant.toml already, the lines to add are shown.

    \b
    Example:
      engine init exports
    """
    from engine.base.database import connect
    from loaders.proposal import template
    from loaders.proposal.preview import preview

    path = Path(plant).expanduser()
    with connect() as con:
        found = preview(con, path)
    trial, _ = _try(path, template.needed_settings(found))
    if _warns(trial, "short-lead-times"):
        found.guess_unit("items", "lead_time", "days")
    print(*(line for table in found.tables for line in _table_lines(table)), sep="\n")
    if found.unused:
        print(output.printable(f"Not used: {', '.join(found.unused)}"), end="\n\n")
    unsure = _unsure(found, trial)
    if found.toml.exists():
        lines = template.sections(found, unsure)
        offer = " You could add to it:" if lines else ""
        print(f"{found.toml} is left as it is.{offer}", *lines, sep="\n")
    else:
        _write(found.toml, template.text(found, unsure))
        print(f"Wrote {found.toml}. Look it over: it also has the settings for units, dates and now.")
    loaded, problems = _try(path, {})
    if problems:
        more = len(problems) - _MOST_PROBLEMS
        rows = [[str(each)] for each in problems[:_MOST_PROBLEMS]]
        print(*output.section("Before it can be planned:", rows, more), sep="\n")
    elif loaded:
        print(f"To plan it: {output.command('solve', plant)}")


def _table_lines(table: "TablePreview") -> list[str]:
    """Returns the lines that show how one file and each of its columns would be read."""
    rows = []
    for each in table.columns:
        unused = "not used" + (f"; might be {' or '.join(each.might_be)}" if each.might_be else "")
        reading = each.reading or unused
        if each.basis == "guess" or each.guessed_unit is not None:
            reading += " (a guess)"
        rows.append([each.header, reading])
    rows += [["?", f"{name} is missing"] for name in table.missing]
    title = f"{table.entry.name} is read as {table.table.name}"
    if table.basis == "guess":
        title += " (a guess)"
    if table.system:
        title += f", from {table.system}"
    if table.query:
        title += ", through a query (a guess)"
    return [*output.section(output.printable(title), rows)[1:], ""]


def _try(path: Path, settings: dict[str, Any]) -> tuple["Plant | None", list["Problem"]]:
    """Loads the plant with these settings. With no settings, it also validates the plant.

    Returns the plant and its problems. The plant is None if its tables cannot be loaded at all.
    """
    import loaders
    from engine import pipeline
    from engine.backends.duck import Duck
    from engine.base.clock import Clock
    from engine.base.database import connect

    plant = None
    with connect() as con:
        try:
            plant = loaders.load(con, path, settings=settings)
            if not settings:
                duck = Duck(con, Clock(plant.settings))
                pipeline.prepare(duck, duck, plant)
        except loaders.InputError as error:
            return plant, error.problems
    return plant, []


def _warns(plant: "Plant | None", name: str) -> bool:
    """Returns whether the plant has a warning with this name."""
    return plant is not None and any(getattr(each, "name", None) == name for each in plant.warnings)


def _unsure(found: "Preview", trial: "Plant | None") -> list[tuple[str, str]]:
    """Returns the table and the name of each optional column that may hold cells which cannot be read.

    Such a column is better left to its usual names than named in plant.toml, because a bad cell is then no error.
    """
    if not trial:
        return []
    unsure = []
    for each in found.tables:
        table = each.table.name
        for column in each.table.columns:
            if not column.required and (_warns(trial, f"bad-cell:{table}") or not trial.gives(table, column.name)):
                unsure.append((table, column.name))
    return unsure


def _write(path: Path, text: str) -> None:
    from loaders import InputError, Problem

    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        message = f"It cannot be written: {error.strerror}. Copy the plant to a folder of your own."
        raise InputError(Problem(message, str(path))) from None
