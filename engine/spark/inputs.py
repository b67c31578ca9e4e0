"""The input tables on their way to Spark. The executors load large Parquet tables, and the driver all others."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from uuid import uuid4

from engine import orders
from engine.backends.duck import Duck
from engine.backends.spark import Spark
from engine.base.database import connect
from loaders import InputError, Plant, Problem, Settings
from loaders.base.problems import SHOWN_PER_KIND
from loaders.base.sql_text import literal
from loaders.schema import JOB_FORM, TABLES
from loaders.slices import Findings, Slice, cut, load_slice

HEAD_ROWS = 10_000  # What the driver reads of a Parquet table, to learn the plant's settings and columns.
SLICE_ROWS = 500_000
_SETTLED = ("date_order", "decimal_mark")
_Loaded = tuple[Path, Findings]


def hand_over(db: Spark, local: Duck, plant: Plant) -> None:
    """`local` holds the plant, loaded with `head=HEAD_ROWS`. What the rest of its rows show is added to `plant`."""
    if plant.form == "orders":  # The explosion makes the others.
        db.adopt(local, (name for name in TABLES if name not in orders.MADE))
        return
    origins = {name: plant.origins[name] for name in JOB_FORM if plant.origins[name].parquet}
    large = [name for name, each in origins.items() if each.row_count + len(each.blank_rows) >= HEAD_ROWS]
    db.adopt(local, (name for name in TABLES if name not in large))
    if large:
        slices = [part for name in large for part in cut(local.con, name, origins[name], SLICE_ROWS)]
        loaded = _load(db, slices, plant.settings)
        for name in large:
            own = [each for part, each in zip(slices, loaded, strict=True) if part.table == name]
            _attach(db, local, plant, name, own)


def _load(db: Spark, slices: list[Slice], settings: Settings) -> list[_Loaded]:
    """Where one slice settles how dates or numbers are written, all are read again in that way."""
    work = partial(_load_slice, db.tables.new_folder(), settings)
    loaded = db.session.sparkContext.parallelize(slices, len(slices)).map(work).collect()
    if failures := [each for each in loaded if isinstance(each, InputError)]:
        raise failures[0]
    votes = {name: [vote for _, found in loaded if (vote := getattr(found.settings, name))] for name in _SETTLED}
    settled = replace(settings, **{name: max(each, key=each.count) for name, each in votes.items() if each})
    return loaded if settled == settings else _load(db, slices, settled)


def _load_slice(folder: Path, settings: Settings, part: Slice) -> _Loaded | InputError:
    """This runs in an executor. Each attempt at a slice has its own file."""
    if not (folder.is_dir() and part.file.exists()):
        return InputError("Spark's executors cannot see the plant or --out. Put both where every machine has them.")
    with connect() as con:
        con.execute("set threads = 1")
        try:
            found = load_slice(con, part, settings)
        except InputError as error:
            return error
        file = folder / f"{uuid4().hex}.parquet"
        con.execute(f"copy {part.table} to {literal(str(file))}")
    return file, found


def _attach(db: Spark, local: Duck, plant: Plant, table: str, loaded: list[_Loaded]) -> None:
    origin = plant.origins[table]
    folder = db.tables.new_folder()
    rows = 0
    for file, found in loaded:
        file.rename(folder / f"part-{rows:012}-{file.name}")
        rows += found.rows
    db.attach(local, table, folder, rows)
    origin.row_count = rows
    origin.blank_rows = [row for _, found in loaded for row in found.blank_rows]
    others = [problem for problem in plant.problems if problem.file != origin.name]
    plant.problems[:] = others + _first_problems(origin.name, (found.problems for _, found in loaded))
    plant.warnings[:] = dict.fromkeys([*plant.warnings, *(each for _, found in loaded for each in found.warnings)])


def _first_problems(file: str, by_slice: Iterable[list[Problem]]) -> list[Problem]:
    listed: list[Problem] = []
    for problems in filter(None, by_slice):
        if len(listed) >= SHOWN_PER_KIND:
            return [*listed, Problem("Later rows have faults too. They are listed once these are mended.", file)]
        listed += problems
    return listed
