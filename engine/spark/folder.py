"""The folder of results, which is replaced whole or not at all."""

import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

import duckdb

from engine.base.database import connect
from engine.store import catalog
from engine.store.draft import settings_query
from engine.store.place import PlanFile
from engine.store.stand_ins import stored_names
from engine.version import FORMAT_VERSION
from loaders import InputError, Plant, Problem
from loaders.base.names import shown
from loaders.base.plan_record import PlanRecord
from loaders.base.sql_text import file_literal, literal

_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")  # What a file manager leaves wherever it has looked.


class Folder(PlanFile):
    """The next results are gathered as `draft`, in a hidden folder beside it that also holds Spark's `scratch`."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(path)
        self.scratch = self.folder / "tables"
        self._previous = self.folder / "previous"

    def refusal(self, message: str) -> InputError:
        return InputError(Problem(message.replace("--db", "--out"), self.name))

    def claim(self) -> None:
        """Keeps other solves out, and refuses a folder that holds anything but results."""
        if self.plan.exists() and not self.plan.is_dir():
            raise self.refusal("This is not a folder. Give --out a new folder, or that of earlier results.")
        if (self.plan.exists() and os.path.ismount(self.plan)) or Path.cwd().is_relative_to(self.plan):
            raise self.refusal("The results replace their folder, and this one is in use. Give --out one inside it.")
        if ":" in self.plan.as_posix().removeprefix(self.plan.drive):
            raise self.refusal("Spark cannot use an address or a path with a colon here. Give --out a plain path.")
        if not self.plan.parent.is_dir():
            raise self.refusal("The folder above it does not exist. Create that, or give another --out.")
        lock = self._lock_folder()
        self._put_back()  # A solve may have been killed between its two renames.
        self.callback(self._remove_folder, lock)
        self._clear_folder()
        self._refuse_others()

    def publish(self, plant: Plant, files: Mapping[str, Iterable[Path]]) -> None:
        """Moves these files into the folder as TABLE/*.parquet, in place of all that it held."""
        for table, parts in files.items():
            (self.draft / table).mkdir(parents=True)
            for part in parts:
                part.rename(self.draft / table / part.name)
        self._write_settings(plant, [name for name in files if name not in catalog.STORED_INPUTS])
        self._refuse_others()
        try:
            if self.plan.exists():
                shutil.copymode(self.plan, self.draft)
                self.plan.rename(self._previous)
            self.draft.rename(self.plan)
        finally:
            self._put_back()

    def _put_back(self) -> None:
        if self._previous.exists() and not self.plan.exists():
            self._previous.rename(self.plan)

    def _write_settings(self, plant: Plant, results: list[str]) -> None:
        record = PlanRecord(FORMAT_VERSION, (*results, *(view.name for view in catalog.views_of(plant.form))))
        (self.draft / "settings").mkdir()
        with connect() as con:
            con.execute(f"copy ({settings_query(plant, record)}) to {literal(str(_settings(self.draft)))}")

    def _refuse_others(self) -> None:
        if not self.plan.exists():
            return
        tables = self._written()
        for path in sorted(self.plan.iterdir()):
            is_table = path.name in tables and path.is_dir() and not path.is_symlink()
            others = [each for each in path.iterdir() if not each.match("part-*.parquet")] if is_table else [path]
            for other in (each for each in others if each.name not in _LITTER):
                raise self.refusal(
                    f"It holds {shown(other.relative_to(self.plan).as_posix())}, which no solve wrote, so it is left "
                    "as it is. Move that away, or give --out a new folder."
                )

    def _written(self) -> set[str]:
        """The tables that an earlier solve recorded here."""
        with connect() as con:
            try:
                rows = f"read_parquet({file_literal(_settings(self.plan))})"
                settings = dict(con.execute(f"select name::varchar, value::varchar from {rows}").fetchall())
            except duckdb.Error:
                return set()
        written = stored_names(PlanRecord.of(settings)) if "format_version" in settings else {}
        return written.keys() - {view.name for view in catalog.VIEWS}


def _settings(folder: Path) -> Path:
    return folder / "settings" / "part-0-all.parquet"
