from datetime import datetime

import openpyxl
import pytest

from engine import examples
from engine.base.database import connect
from loaders import InputError, load
from loaders.schema import TABLES


def loaded(path):
    con = connect()
    plant = load(con, path)
    assert plant.problems == plant.warnings == []
    return plant.settings.rows(), {table: con.execute(f"from {table}").fetchall() for table in TABLES}


@pytest.mark.parametrize("name", examples.NAMES)
def test_a_sample_is_the_same_plant_as_a_folder_and_as_a_workbook(name, tmp_path):
    examples.write(name, tmp_path / "folder")
    assert examples.write(name, tmp_path / "book.xlsx") == [tmp_path / "book.xlsx"]
    assert loaded(tmp_path / "folder") == loaded(tmp_path / "book.xlsx")


def test_a_workbook_has_native_cells(tmp_path):
    [path] = examples.write("furniture-workbook", tmp_path)
    row = [cell.value for cell in openpyxl.load_workbook(path)["orders"][2]]
    assert row[:4] == ["SO-201", "STOOL", 6, datetime(2027, 1, 12, 15)]


@pytest.mark.parametrize("mine", ["products.csv", "orders.parquet"])
def test_nothing_is_written_among_a_users_tables(mine, tmp_path):
    (tmp_path / mine).write_text("mine")
    with pytest.raises(InputError, match=f"{mine}: It exists already"):
        examples.write("tiny", tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(mine, "mine")]


@pytest.mark.parametrize("name", ["tiny", "furniture-workbook"])
def test_a_sample_can_be_written_twice(name, tmp_path):
    assert examples.write(name, tmp_path) == examples.write(name, tmp_path)


def test_a_bad_name_or_place_is_refused(tmp_path):
    with pytest.raises(InputError, match='Did you mean "tiny"'):
        examples.write("tinny", tmp_path)
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written here"):
        examples.write("tiny", tmp_path / "file")
