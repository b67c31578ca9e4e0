"""Solving, loading and checking from Python."""

import math
import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import duckdb

import loaders
from engine import pipeline, warnings
from engine.backends.duck import Duck
from engine.base import progress
from engine.base.clock import Clock
from engine.base.database import connect, limited_to
from engine.check import Violation, violations
from engine.method.improvement import Search
from engine.plan import Plan
from engine.replan import PreviousPlan
from engine.search.budget import Budget
from engine.search.goal.builders import WHEN_LATE
from engine.store import Draft, open_plan, open_tables, settings_of
from engine.store.reading import record_of
from loaders import InputError, Plant, Problem
from loaders.base.names import first_line
from loaders.base.notices import heeded
from loaders.databases.address import is_address
from loaders.model.settings import OBJECTIVES

FilePath = str | os.PathLike[str]
PlantSource = FilePath | Mapping[str, Any]


def solve(
    plant: PlantSource | None = None,
    db: FilePath | None = None,
    *,
    now: object = None,
    format: str | None = None,
    settings: Mapping[str, Any] | None = None,
    improve: float | None = None,
    objective: str | None = None,
    when_late: str | None = None,
    seed: int = 0,
    iterations: int | None = None,
    spark: Any = None,
    out: FilePath | None = None,
    previous: FilePath | None = None,
    freeze: object = None,
    memory: int | str | None = None,
    threads: int | None = None,
    strict: bool = False,
) -> Plan:
    """Plans a plant, checks the plan, and stores it in `db` if that is given. Bad input raises InputError.

    `plant` is a path, or a dict of data frames or Arrow tables by table name. With none, it plans the tables in `db`.
    `settings` holds what plant.toml would. `spark` is a session or a master. `previous` is `--from`. `memory` may
    also be a number of bytes. The rest are as in `engine solve --help`.
    """
    search = _search(improve, objective, seed, iterations)
    if when_late not in (None, *WHEN_LATE):
        raise InputError(f"when_late is {when_late!r}. Give one of {', '.join(WHEN_LATE)}.")
    if freeze is not None and previous is None:
        raise InputError("--freeze keeps jobs where a previous plan has them. Give that plan with --from.")
    if not isinstance(previous, str | os.PathLike | None):
        raise InputError("previous is the path of a stored plan. Solve with db= to store one.")
    read_previous = partial(PreviousPlan, path=previous, freeze=freeze) if previous is not None else lambda _: None
    reading: dict[str, Any] = {"now": now, "format": format, "settings": settings}
    with limited_to(memory, threads):
        if spark is None and out is None:
            return _solve_here(plant, db, pipeline.Options(search, when_late, strict), read_previous, reading)
        from engine.spark import solve_on_spark

        if plant is None or spark is None or db is not None:
            raise InputError("On Spark, give a plant, spark and perhaps out, and no db.")
        return solve_on_spark(
            _source(plant, None), spark, out, search, when_late, read_previous, strict=strict, **reading
        )


def _solve_here(
    plant: PlantSource | None,
    db: FilePath | None,
    options: pipeline.Options,
    read_previous: Callable[[duckdb.DuckDBPyConnection], PreviousPlan | None],
    reading: dict[str, Any],
) -> Plan:
    pipeline.import_libraries_beside()
    con = connect(db)
    with ExitStack() as unless_solved, ExitStack() as stack:
        unless_solved.enter_context(con)
        source = _source(plant, db)
        earlier = read_previous(con)  # Before the draft, which may be of the same file, and locks it.
        draft = None if db is None else stack.enter_context(Draft(db, con))
        progress.status("Loading")
        loaded = loaders.load(con, source, **reading)
        plan = pipeline.solve(Duck(con, Clock(loaded.settings)), loaded, earlier, draft, options)
        unless_solved.pop_all()
    return plan


def load(
    plant: PlantSource,
    db: FilePath,
    *,
    now: object = None,
    format: str | None = None,
    settings: Mapping[str, Any] | None = None,
    strict: bool = False,
) -> list[str]:
    """Validates a plant and stores its tables in `db`, in place of any plan there. Returns the warnings."""
    with connect(db) as con, Draft(db, con) as draft:
        progress.status("Loading")
        loaded = loaders.load(con, _source(plant, db), now=now, format=format, settings=settings)
        duck = Duck(con, Clock(loaded.settings))
        pipeline.prepare(duck, duck, loaded)
        draft.add_inputs(loaded)
        if strict:
            warnings.refuse_any(loaded)
        draft.publish()
    return heeded(loaded.warnings, loaded.settings.ignore_warnings)


def verify(db: FilePath) -> list[Violation]:
    """Every way in which the stored schedule breaks the rules of the stored inputs."""
    progress.status("Checking the plan")
    with open_tables(db, solved=True, copied=True) as con:
        settings = settings_of(con)
        [(form,)] = con.execute("select min(value) from settings where name = 'form'").fetchall()
        try:
            duck = Duck(con, Clock(settings), temporary=True)
            return violations(duck, Plant(settings, form, {}, [], []), format_version=record_of(con).format_version)
        except (duckdb.CatalogException, duckdb.BinderException, duckdb.ConversionException) as error:
            message = f"A table or column is gone or changed ({first_line(error)}). Restore it, or solve again."
            raise InputError(Problem(message, os.fspath(db))) from None


def _source(plant: PlantSource | None, db: FilePath | None) -> Path | Mapping[str, Any]:
    if isinstance(plant, Mapping):
        return plant
    if is_address(plant) and not Path(str(plant)).exists():
        raise InputError(
            "A database is not a plant. Give a folder whose plant.toml has a section such as [queries.orders] for "
            "each table, with this address as its source."
        )
    if isinstance(plant, str | os.PathLike):
        return Path(plant)
    if plant is not None or db is None:
        raise InputError("Give a plant: a path, or a dict of data frames or Arrow tables by table name.")
    open_plan(db).close()
    return Path(db)


def _search(seconds: float | None, objective: str | None, seed: int, iterations: int | None) -> Search:
    if objective not in (None, *OBJECTIVES):
        raise InputError(f"The objective {objective!r} is not known. Give one of {', '.join(OBJECTIVES)}.")
    for name, value in (("--improve", seconds), ("--iterations", iterations), ("--seed", seed)):
        if value is not None and not (isinstance(value, int | float) and 0 <= value < math.inf):
            raise InputError(f"{name} is {value!r}. Give a number, 0 or more.")
    if seconds == 0 or iterations == 0 or (seconds is None and iterations is None):
        return Search(objective, None)
    return Search(objective, Budget(seconds, None if iterations is None else int(iterations), int(seed)))
