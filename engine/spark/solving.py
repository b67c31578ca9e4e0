"""The way of `engine.api.solve`, with Spark as the back end and a DuckDB beside it for the small tables."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import loaders
from engine import pipeline
from engine.backends.duck import Duck
from engine.backends.spark import Spark
from engine.base import progress
from engine.base.clock import Clock
from engine.base.database import connect
from engine.method.improvement import Search
from engine.plan import Plan
from engine.replan import PreviousPlan
from engine.spark import inputs
from engine.spark.folder import Folder
from engine.spark.session import is_local, session_for
from engine.store import open_tables
from loaders import InputError
from loaders.schema import TABLES

GivenPlant = Path | Mapping[str, Any]


def solve(
    source: GivenPlant,
    spark: Any,
    out: str | os.PathLike[str] | None,
    search: Search,
    when_late: str | None,
    read_previous: Callable[[Any], PreviousPlan | None],
    reading: Mapping[str, Any],
    *,
    strict: bool,
) -> Plan:
    """The plan reads the folder of results, so it needs Spark no longer."""
    with ExitStack() as unless_solved:
        temporary = Path(tempfile.mkdtemp(prefix="engine-plan-")) if out is None else None
        if temporary:
            unless_solved.callback(shutil.rmtree, temporary)
        path = temporary / "plan" if temporary else out or ""
        with Folder(path) as folder, connect(path) as con, ExitStack() as stack:
            folder.claim()
            previous = read_previous(con)
            progress.status("Loading")
            plant = loaders.load(con, source, head=inputs.HEAD_ROWS, **reading)
            progress.status("Starting Spark")
            session = stack.enter_context(session_for(spark))
            if temporary and not is_local(session.sparkContext.master):
                raise InputError("On a cluster, give out: a folder that every machine can reach.")
            local = Duck(con, Clock(plant.settings))
            db = Spark(session, local.clock, folder.scratch)
            progress.status("Loading")
            inputs.hand_over(db, local, plant)
            pipeline.prepare(db, local, plant, previous).plan(
                search, previous.for_solver if previous else None, when_late
            )
            tables = pipeline.conclude(db, plant, previous)
            summary = pipeline.summarise(db, local, plant, strict=strict)
            pipeline.check(db, local, plant)
            progress.status("Storing the plan")
            folder.publish(plant, {name: db.tables.files(name) for name in (*TABLES, *tables)})
        plan = Plan(summary, plant.settings, plant.warnings, open_tables(folder.plan))
        weakref.finalize(plan, unless_solved.pop_all().close)
    return plan
