"""Finding a plant's tables, columns and settings."""

import pickle
import subprocess
import sys
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import duckdb
import pytest

import loaders
from loaders import InputError, Settings, load, parse_value
from loaders.schema import TABLES, Type
from tests.loaders.plants import DATED, clean, read, refusal, write
from tests.support.systems import WINDOWS

ORDERS = {"orders.csv": "order_id,item_id,quantity,due\nO,X,1,5\n"}


def test_every_table_is_made_with_our_columns_first(tmp_path):
    loaded = clean(write(tmp_path, {"jobs.csv": "Note,duration,element_id,job_id,rowid\nrush,5,M,A,9\n"}))
    assert {name for (name,) in loaded.rows("show tables")} == set(TABLES)
    unused = [None] * (len(TABLES["jobs"].columns) - 3)
    assert loaded.rows("select rowid, * from jobs") == [(0, "A", "M", 5, *unused, "rush", "9")]
    assert (loaded.plant.form, loaded.plant.settings.dated) == ("jobs", False)


def test_file_order_is_kept_whatever_the_connection_prefers(tmp_path):
    jobs = "job_id,element_id,duration\n" + "".join(f"{number},M,1\n" for number in range(400_000))
    con = duckdb.connect(config={"preserve_insertion_order": False, "threads": 2})
    load(con, write(tmp_path, {"jobs.csv": jobs}))
    assert con.execute("select count(*) from jobs where rowid <> job_id::bigint").fetchall() == [(0,)]
    settings = "select current_setting('preserve_insertion_order'), current_setting('autoinstall_known_extensions')"
    assert con.execute(settings).fetchall() == [(False, False)]


def test_a_folder_whose_name_looks_like_a_pattern(tmp_path):
    (folder := tmp_path / ("it's [1]" if WINDOWS else "it's [1]*")).mkdir()
    assert clean(write(folder, {})).column("jobs", "job_id") == ["A"]


def test_the_order_form(tmp_path):
    assert clean(write(tmp_path, {"jobs.csv": None, "products.csv": None} | ORDERS)).plant.form == "orders"


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (ORDERS, "both as jobs (jobs.csv, products.csv) and as orders (orders.csv)"),
        ({"jobs.csv": None, "jbos.csv": "x"}, "Add jobs.csv, or rename jbos.csv"),
        ({"jobs.txt": "x"}, "jobs.csv and jobs.txt both hold the table jobs"),
        ({"jobs.csv": ""}, "jobs.csv: It is empty"),
        ({"jobs.csv": "job_id,element_id,duration\n"}, "jobs.csv: There are no rows"),
        ({"jobs.csv": "job_id,element_id,duraton\nA,M,1\n"}, 'duration is missing. Is it "duraton"?'),
        ({"jobs.csv": "job_id,Job ID,element_id,duration\nA,B,M,1\n"}, "both stand for job_id"),
        ({"jobs.csv": None, "jobs.parquet": "text"}, "jobs.parquet: This cannot be read"),
        ({"plant.toml": "time_unit = hours"}, "plant.toml: Invalid value (at line 1"),
        ({"plant.toml": 'timeunits = "hours"'}, 'Did you mean "time_unit"?'),
        ({"plant.toml": 'time_unit = ""'}, 'time_unit is "". Use one of "seconds"'),
        ({"plant.toml": 'timezone = "Berlin"'}, 'Did you mean "Europe/Berlin"?'),
        ({"plant.toml": '[columns.jobs]\nfamily = "Colour"'}, 'There is no column "Colour"'),
        ({"plant.toml": '[columns.jobs]\ntime_unit = "hours"'}, "Move this setting above"),
    ],
)
def test_refusals(tmp_path, files, words):
    assert words in refusal(write(tmp_path, files))


def test_what_is_no_plant(tmp_path):
    assert "no such file" in refusal(tmp_path / "gone")
    assert "Give the folder" in refusal(write(tmp_path, {}) / "jobs.csv")
    assert "The plant is a list" in refusal([])


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"netwrk.csv": "x"}, "netwrk.csv is not used. If it holds the table network, name it network.csv."),
        ({"network.csv": ""}, "network.csv is empty"),
        ({"network.csv": "from_job,to_job,Lag (h)\n"}, 'read "Lag (h)" as lag, in hours'),
        ({"elements.csv": "element_id,calendar_id\nM,NULL\n"}, '"NULL" is taken as an id'),
        ({"elements.csv": "element_id,units\nM,2\nTotal,2\n"}, "elements.csv: row 3 is skipped"),
        ({"products.csv": "product_id,job_id,due\nP,A,46391\n"}, "format the column as dates"),
        ({"products.csv": "product_id,job_id,due\nP,A,20270104\n"}, "read as year, month and day"),
    ],
)
def test_warnings(tmp_path, files, words):
    assert words in clean(write(tmp_path, files)).warnings


def test_the_users_own_headers(tmp_path):
    toml = '[columns.jobs]\njob_id = "Op"\nduration = "Länge"\n'
    loaded = read(write(tmp_path, {"plant.toml": toml, "jobs.csv": "Op,element_id,LÄNGE,duration\nA,M,x,7\n"}))
    assert loaded.places == [("jobs.csv", 2, "LÄNGE")]
    assert loaded.rows("select job_id, duration, duration_2 from jobs") == [("A", None, "7")]


def test_shifts_and_zones_need_dates(tmp_path):
    write(tmp_path, {"shifts.csv": "calendar_id,days,from_time,to_time\nc,Mon,06:00,14:00\n"})
    shifts, zone = read(tmp_path, settings={"timezone": "UTC"}).problems
    assert "Shifts need dates" in shifts and "timezone is set" in zone


def test_now(tmp_path):
    write(tmp_path, DATED | {"plant.toml": "now = 2027-01-04 07:00:00"})
    assert clean(tmp_path).plant.settings.now == datetime(2027, 1, 4, 7)
    assert clean(tmp_path, now="5 Jan 2027").plant.settings.now == datetime(2027, 1, 5)
    assert read(tmp_path, now="12").problems[0].startswith('--now: "12" is a number')
    zoned = clean(tmp_path, settings={"timezone": "Europe/Berlin"}).plant.settings
    assert pickle.loads(pickle.dumps(zoned)) == zoned
    assert dict(zoned.rows())["now"] == "2027-01-04 07:00:00+01:00"


@pytest.mark.parametrize("now", [0, 1.125, Decimal("-2.5")])
def test_a_numeric_now(tmp_path, now):
    assert clean(write(tmp_path, {}), now=now, settings={"decimal_mark": ","}).plant.settings.now == now


def test_single_values():
    con = duckdb.connect()
    assert parse_value(con, Type.SPAN, "1h30m", Settings(time_unit="hours")) == 1.5
    assert parse_value(con, Type.QUANTITY, "2,5", Settings()) == Decimal("2.5")
    with pytest.raises(InputError, match='^"-1" is negative'):
        parse_value(con, Type.QUANTITY, "-1", Settings())
    assert con.execute("show tables").fetchall() == []


def test_files_need_no_heavy_imports(tmp_path):
    write(tmp_path, {"jobs.csv": "job_id;element_id;duration\nA;M;1,5\n"})
    script = (
        "import sys, duckdb, loaders; loaders.load(duckdb.connect(), sys.argv[1], now=3);"
        "print(*{'pandas', 'pyarrow', 'numpy', 'python_calamine'} & set(sys.modules))"
    )
    root = Path(loaders.__file__).parent.parent
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path], cwd=root, text=True).strip() == ""
