"""The back end on a cluster: a Spark session."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from functools import partial, reduce
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession

from engine.backends import spark_sql
from engine.backends.base import Backend, Columns, Task
from engine.backends.duck import Duck
from engine.backends.spark_tables import SparkTables
from engine.base import queries
from engine.base.clock import Clock
from engine.base.queries import Query, Value
from engine.base.refusal import Refusal
from engine.kernels.arrays import Ints
from loaders.base.sql_text import literal
from loaders.schema import TABLES

SMALL_ROWS = 50_000  # If no table of the plant has more rows, the plant runs as one partition.
_PARTITION_ROWS = 500_000
_SETTINGS = {
    "spark.sql.ansi.enabled": "true",
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.timestampType": "TIMESTAMP_LTZ",
    "spark.sql.legacy.ctePrecedencePolicy": "CORRECTED",
    "spark.sql.files.maxRecordsPerFile": "0",  # One file per partition, for `rowid`.
    "spark.sql.files.ignoreCorruptFiles": "false",
    "spark.sql.files.ignoreMissingFiles": "false",
    "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
    "spark.sql.parquet.datetimeRebaseModeInRead": "CORRECTED",
    "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
    "fs.file.impl": "org.apache.hadoop.fs.RawLocalFileSystem",  # It writes no checksum beside each file.
    "fs.file.impl.disable.cache": "true",
    "mapreduce.fileoutputcommitter.marksuccessfuljobs": "false",
    # With the default, Spark starts a job merely to list 33 folders.
    "spark.sql.sources.parallelPartitionDiscovery.threshold": "100000",
    "parquet.block.size": str(8 << 20),  # The size of a row group. A stage skips the row groups of other stages.
}
# Each setting has a value for a small plant and a value for a large plant. In a small plant, compiling and shuffling
# cost more than the work.
_BY_SIZE = {
    "spark.sql.adaptive.enabled": ("false", "true"),
    "spark.sql.codegen.wholeStage": ("false", "true"),
    "spark.sql.codegen.factoryMode": ("NO_CODEGEN", "FALLBACK"),
    "spark.sql.maxSinglePartitionBytes": (str(2**63 - 1), "128m"),
    "spark.sql.autoBroadcastJoinThreshold": ("-1", "256k"),  # What is broadcast passes through the driver.
}
_TYPES = {"VARCHAR": "string", "TIMESTAMP": "timestamp_ntz", "TIMESTAMP WITH TIME ZONE": "timestamp", "TIME": None}


class Spark(Backend):
    def __init__(self, session: SparkSession, clock: Clock, folder: Path) -> None:
        """The back end keeps its tables in `folder`. It does not change the views or the settings of `session`."""
        self.clock = clock
        self.session = session.newSession()
        self.tables = SparkTables(self.session, folder)
        self._most_rows = 0
        for name, value in _SETTINGS.items():
            self.session.conf.set(name, value)

    def create(self, query: str, /, **values: Value) -> None:
        with _naming(query):
            self.tables.create(query.rpartition("/")[2], self._frame(query, values))

    def append(self, table: str, query: str, /, **values: Value) -> None:
        with _naming(query):
            self.tables.append(table, self._frame(query, values))

    def collect(self, table: str, result: str) -> None:
        self.tables.collect(table, result)

    def drop(self, *tables: str) -> None:
        for table in tables:
            self.tables.drop(table)

    def rows(self, query: Query, /, *, limit: int | None = None, **values: Value) -> list[dict[str, Any]]:
        with _naming(query):
            frame = self._frame(query, values)
            rows = (frame if limit is None else frame.limit(limit)).toArrow().to_pylist()
        return [{name: self._in_zone(value) for name, value in row.items()} for row in rows]

    def fetch(self, query: Query, /, **values: Value) -> Columns:
        with _naming(query):
            rows = self._frame(query, values).toArrow()
        return {name: _integers(rows[name]) for name in rows.column_names}

    def register(self, table: str, columns: Mapping[str, Ints]) -> None:
        rows = _arrow(columns, columns)
        folder = self.tables.new_folder()
        with (folder / "part-0-all.parquet").open("wb") as file:
            pq.write_table(rows, file)
        self.tables.attach(table, folder, dict.fromkeys(columns, "bigint"), len(rows))

    def adopt(self, local: Backend, tables: Iterable[str]) -> None:
        assert isinstance(local, Duck)
        for table in tables:
            folder = self.tables.new_folder()
            [(rows,)] = local.con.execute(f"copy {table} to {literal(str(folder / 'part-0-all.parquet'))}").fetchall()
            self.attach(local, table, folder, rows)

    def attach(self, local: Duck, table: str, folder: Path, rows: int) -> None:
        """Takes over the files in `folder` as `table`. They have the columns that `table` has in `local`.

        Spark reads only the columns that planning needs.
        """
        given = local.con.table(table)
        needed = [each.name for each in TABLES[table].columns] if table in TABLES else given.columns
        types = {name: _TYPES.get(str(type), str(type)) for name, type in zip(given.columns, given.types, strict=True)}
        needed_types = {name: spark_type for name in needed if (spark_type := types[name])}
        self.tables.attach(table, folder, needed_types, rows)
        if rows > self._most_rows:
            self._fit(rows)

    def apply(self, table: str, task: Task, /, **values: Value) -> None:
        with _naming(*task.inputs):
            inputs = [self._frame(query, values) for query in task.inputs]
            names = [frame.columns for frame in inputs]
            group = "0" if task.needs_all_groups else "group_key"
            width = max(map(len, names))
            tagged = (_tagged(frame, group, tag, width) for tag, frame in enumerate(inputs))
            work = partial(_run_group, task.function, names, task.columns)
            groups = reduce(lambda rows, more: rows.union(more), tagged).groupBy("group_key")
            schema = ", ".join(f"`{name}` bigint" for name in task.columns)
            self.tables.create(table, groups.applyInArrow(lambda rows: work(rows), schema))

    def _fit(self, rows: int) -> None:
        """Fits the session's settings to a plant whose largest table has this many rows."""
        self._most_rows = rows
        is_small = rows <= SMALL_ROWS
        for name, (if_small, if_large) in _BY_SIZE.items():
            self.session.conf.set(name, if_small if is_small else if_large)
        partitions = 1 if is_small else max(self.session.sparkContext.defaultParallelism, rows // _PARTITION_ROWS)
        self.session.conf.set("spark.sql.shuffle.partitions", str(partitions))
        self.tables.keep_whole(is_small)

    def _frame(self, query: Query, values: dict[str, Value]) -> DataFrame:
        self.tables.view(spark_sql.tables(query, self.clock, **values))
        return self.session.sql(spark_sql.text(query, self.clock, **values)).drop("rowid")

    def _in_zone(self, value: Any) -> Any:
        zone = self.clock.settings.timezone
        return value.astimezone(ZoneInfo(zone)) if zone and isinstance(value, datetime) else value


@contextmanager
def _naming(*steps: Query) -> Iterator[None]:
    """Adds the files of these queries to a Spark error in the block. A Refusal from an executor is raised again."""
    try:
        yield
    except (PySparkException, Py4JJavaError) as error:
        if refusal := Refusal.within(str(error)):
            raise refusal from None
        error.add_note(f"In {', '.join(map(queries.files, steps))}.")
        raise


def _tagged(frame: DataFrame, group: str, tag: int, width: int) -> DataFrame:
    """Returns one input of a task in the columns that all inputs share, so that the inputs can form one union.

    The columns are `group_key`, `tag` with the number of the input, and `width` columns named c0, c1 and so on.
    """
    cells = [f"`{name}`" for name in frame.columns] + ["0"] * (width - len(frame.columns))
    shared = (f"cast({cell} as bigint) as c{place}" for place, cell in enumerate(cells))
    return frame.selectExpr(f"cast({group} as bigint) as group_key", f"{tag}y as tag", *shared)


def _run_group(
    function: Callable[..., Columns], inputs: list[list[str]], columns: tuple[str, ...], rows: pa.Table
) -> pa.Table:
    """Runs a task's function on one group, in an executor. `inputs` has the column names of each input.

    `rows` has the rows of all the inputs, in the form that `_tagged` gives them.
    """
    tags = rows["tag"].to_numpy()
    places = [np.flatnonzero(tags == tag) for tag in range(len(inputs))]
    given = [
        {name: rows[f"c{column}"].to_numpy()[chosen] for column, name in enumerate(names)}
        for names, chosen in zip(inputs, places, strict=True)
    ]
    return _arrow(function(*given), columns)


def _arrow(columns: Mapping[str, Ints], names: Iterable[str]) -> pa.Table:
    return pa.table({name: np.asarray(columns[name], np.int64) for name in names})


def _integers(column: pa.ChunkedArray) -> Ints:
    """Returns a copy of the column, because Numba would compile a kernel anew for Arrow's read-only memory."""
    return np.array(column.to_numpy(), np.int64)
