"""Small plants for the loader tests, and ways to look at what was loaded."""

from dataclasses import dataclass

import duckdb
import pytest

from loaders import InputError, Plant, load

SMALL = {
    "elements.csv": "element_id\nM\n",
    "jobs.csv": "job_id,element_id,duration\nA,M,5\n",
    "products.csv": "product_id,job_id,due\nP,A,100\n",
}
DATED = {"products.csv": "product_id,job_id,due\nP,A,2027-01-04\n"}


@dataclass
class Loaded:
    con: duckdb.DuckDBPyConnection
    plant: Plant

    def rows(self, query):
        return self.con.execute(query).fetchall()

    def column(self, table, column):
        """The values in file order, as text."""
        return [value for (value,) in self.rows(f'select cast("{column}" as varchar) from {table} order by rowid')]

    @property
    def problems(self):
        return [str(problem) for problem in self.plant.problems]

    @property
    def places(self):
        return [(problem.file, problem.row, problem.column) for problem in self.plant.problems]

    @property
    def warnings(self):
        return "\n".join(self.plant.warnings)


def write(folder, files):
    """The small plant, with `files` added or put in its place. None leaves a file out."""
    for name, content in (SMALL | files).items():
        if content is not None:
            (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def read(source, **options):
    con = duckdb.connect(config={"threads": 1})
    return Loaded(con, load(con, source, **options))


def clean(source, **options):
    loaded = read(source, **options)
    assert loaded.problems == []
    return loaded


def refusal(source, **options):
    with pytest.raises(InputError) as raised:
        read(source, **options)
    return str(raised.value)


def jobs_with(column, cells, delimiter=","):
    """jobs.csv with one row for each cell, from row 2."""
    fixed = {"job_id": "A", "element_id": "M", "duration": "1"}
    rows = [[*(fixed | {column: ""})], *([*(fixed | {column: f'"{cell}"'}).values()] for cell in cells)]
    return {"jobs.csv": "".join(delimiter.join(row) + "\n" for row in rows)}


SHOP = {
    "elements": "element_id,calendar_id\nDrill,early",
    "shifts": "calendar_id,days,from_time,to_time\nearly,Mon-Fri,06:00,14:00",
    "orders": "order_id,item_id,quantity,due\nO,Shelf,5,2027-03-05 14:00",
    "routings": "item_id,step,element_id,run_time\nShelf,10,Drill,3",
}


def shop(folder, **tables):
    """A small plant of orders that gives no warning, with `tables` added or put in its place. None leaves one out."""
    (folder / "plant.toml").write_text('now = "2027-03-01 06:00"')
    for name, text in (SHOP | tables).items():
        if text is not None:
            (folder / f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder
