"""Spark's tables, each kept as Parquet files in a folder that the driver and all executors can reach.

Writing a table cuts its lineage, lets it outlive an executor, and lets a stage skip the row groups of other stages.
"""

import re
import shutil
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from pyspark.sql import DataFrame, SparkSession

_PARTITION_ROWS = 1 << 33  # Spark numbers its files by partition, and no partition has more rows than this.
_MERGED_AT = 8  # Once a table has this many pieces of one size, they are merged into one piece.


@dataclass
class _Table:
    """A table as pieces, each of which is a folder of files that are named part-NUMBER-*.

    The `rowid` of a row is its file's NUMBER times `stride`, plus the row's place in the file.
    """

    types: dict[str, str]
    stride: int
    pieces: list[tuple[int, Path]] = field(default_factory=list)  # Each piece's number of merges, and its folder.
    is_empty: bool = False


class SparkTables:
    def __init__(self, session: SparkSession, folder: Path) -> None:
        self._session = session
        self._folder = folder
        self._numbers = count()
        self._tables: dict[str, _Table] = {}
        self._viewed: set[str] = set()
        self._is_small = False

    def new_folder(self) -> Path:
        folder = self._folder / str(next(self._numbers))
        folder.mkdir(parents=True)
        return folder

    def keep_whole(self, is_small: bool) -> None:
        """Sets whether each table is read as one partition. Such a table needs no shuffle."""
        self._is_small = is_small
        self._viewed.clear()

    def attach(self, name: str, folder: Path, types: dict[str, str], rows: int) -> None:
        """Takes over the files in a folder from `new_folder`. Each file is named for the `rowid` of its first row."""
        self.drop(name)
        self._tables[name] = _Table(types, 1, [(0, folder)], is_empty=not rows)

    def create(self, name: str, frame: DataFrame) -> None:
        folder = self._write(frame)
        self.drop(name)
        self._tables[name] = _Table(dict(frame.dtypes), _PARTITION_ROWS, [(0, folder)])

    def append(self, name: str, frame: DataFrame) -> None:
        """Adds the rows to the table as a new piece. After this, a `rowid` may repeat.

        Pieces of one size are merged into a larger piece, in the way that a counter carries a digit. So there are never
        many pieces to open.
        """
        table = self._tables[name]
        typed = (f"cast(`{column}` as {type}) as `{column}`" for column, type in table.types.items())
        table.pieces.append((0, self._write(frame.toDF(*table.types).selectExpr(*typed))))
        while len(table.pieces) >= _MERGED_AT:
            last_pieces = table.pieces[-_MERGED_AT:]
            merges, _ = last_pieces[0]
            merges_of_newest, _ = last_pieces[-1]
            if merges != merges_of_newest:
                break
            merged = self._write(self._read(table.types, last_pieces))
            table.pieces[-_MERGED_AT:] = [(merges + 1, merged)]
            self._remove(last_pieces)
        self._viewed.discard(name)

    def collect(self, name: str, result: str) -> None:
        """Adds the rows of the table `result` to the table `name`. The two tables then share the files."""
        source = self._tables[result]
        self._tables.setdefault(name, _Table(source.types, source.stride)).pieces += source.pieces
        self._viewed.discard(name)

    def drop(self, name: str) -> None:
        if table := self._tables.pop(name, None):
            self._remove(table.pieces)
            self._viewed.discard(name)

    def view(self, names: set[str]) -> None:
        """Lets Spark SQL read these tables, where they exist."""
        for name in (names & self._tables.keys()) - self._viewed:
            table = self._tables[name]
            first = f"cast(split_part(_metadata.file_name, '-', 2) as bigint) * {table.stride}"
            frame = self._read(table.types, table.pieces).selectExpr("*", f"{first} + _metadata.row_index as rowid")
            if table.is_empty:
                frame = frame.limit(0)
            elif self._is_small:
                frame = frame.coalesce(1)
            frame.createOrReplaceTempView(name)
            self._viewed.add(name)

    def files(self, name: str) -> list[Path]:
        return [file for _, folder in self._tables[name].pieces for file in sorted(folder.glob("part-*.parquet"))]

    def _write(self, frame: DataFrame) -> Path:
        folder = self.new_folder()
        frame.write.mode("append").parquet(f"file:{folder.as_posix()}")
        return folder

    def _read(self, types: dict[str, str], pieces: list[tuple[int, Path]]) -> DataFrame:
        """Returns the rows of these pieces. The paths are escaped, because Spark reads a path as a pattern."""
        paths = [re.sub(r"[\\*?\[\]{}]", r"\\\g<0>", f"file:{folder.as_posix()}") for _, folder in pieces]
        return self._session.read.schema(", ".join(f"`{name}` {type}" for name, type in types.items())).parquet(*paths)

    def _remove(self, pieces: list[tuple[int, Path]]) -> None:
        """Deletes the folders of these pieces, except those that some table still uses."""
        for piece in pieces:
            if not any(piece in table.pieces for table in self._tables.values()):
                shutil.rmtree(piece[1])
