"""Kills, full disks, crashed editors and other programs that use the file."""

import random
import shutil

import duckdb
import pytest

from engine.store import Draft, open_plan, place
from loaders import InputError
from tests.store.plans import RESULTS, edit, files, marked, marks, plant, process, resume, rows, tables, write
from tests.support.systems import not_on_windows

READER = """
con = duckdb.connect(sys.argv[1], read_only=True)
print("open"); input()
print(con.execute("select element_id from schedule").fetchall())
"""
WRITER = """
con = duckdb.connect(sys.argv[1])
con.execute("create table notes as select 'mine' as note")
print("committed"); input()
con.close()
"""
# Kills itself just before the given change to the folder.
DOOMED = """
import os
from tests.store.plans import marked, write
path, steps = sys.argv[1], int(sys.argv[2])
def count(event, arguments):
    global steps
    if event in ("os.rename", "os.remove", "os.rmdir", "os.chmod") and os.path.basename(path) in str(arguments):
        if (steps := steps - 1) == 0:
            os._exit(9)
print("ready")
sys.addaudithook(count)
write(path, marked("new"))
"""


@pytest.fixture
def path(tmp_path):
    return write(tmp_path / "plan.duckdb", marked("old"))


def crash_a_writer(path):
    with process(WRITER, path):
        pass
    assert files(path.parent) == ["plan.duckdb", "plan.duckdb.wal"]


def test_a_reader_does_not_stop_a_solve(path):
    with process(READER, path) as reader:
        assert marks(write(path, marked("new"))) == {"new"}
        assert resume(reader) == "[('old',)]\n"


def test_a_reader_in_this_process_does_not_stop_a_solve(path):
    with open_plan(path) as old:
        assert marks(write(path, marked("new"))) == {"new"}
        assert old.execute("select element_id from jobs").fetchall() == [("old",)]


def test_a_writer_stops_a_solve_and_loses_nothing(path):
    with process(WRITER, path) as writer:
        for attempt in (write, open_plan):
            with pytest.raises(InputError, match="plan.duckdb: Another program has it open for writing"):
                attempt(path)
        resume(writer)
    assert (marks(path), rows(path, "from notes"), files(path.parent)) == ({"old"}, [("mine",)], ["plan.duckdb"])


def test_a_writer_in_this_process_stops_a_solve_and_keeps_its_lock(path):
    with duckdb.connect(path) as con:
        con.execute("create table notes as select 'mine' as note")
        for attempt in (write, open_plan, write):
            with pytest.raises(InputError, match="open for writing"):
                attempt(path)
    assert rows(path, "from notes") == [("mine",)]


def test_a_writer_cannot_slip_in_during_a_solve(path):
    attempt = "try: duckdb.connect(sys.argv[1]); print('opened')\nexcept duckdb.Error: print('refused')"
    with tables(sql=marked("new")) as con, Draft(path, con) as draft:
        assert marks(path) == {"old"}  # Closing a file would drop an ordinary lock of this process.
        draft.add_inputs(plant())
        with process(attempt, path) as writer:
            assert writer.first_line == "refused\n"


@not_on_windows("has no lockf")
def test_a_lock_that_lapses_as_on_macos_is_taken_again(path, monkeypatch):
    import fcntl

    monkeypatch.setattr(place, "_share", lambda file: fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB) is None)
    attempt = "try: duckdb.connect(sys.argv[1]); print('opened')\nexcept duckdb.Error: print('refused')"
    with tables() as con, Draft(path, con) as draft:
        assert marks(path) == {"old"}
        draft.add_inputs(plant())
        with process(attempt, path) as writer:
            assert writer.first_line == "refused\n"


def test_a_plan_that_a_killed_solve_had_moved_aside_is_put_back(path):
    edit(path, "create table notes as select 'mine' as note")
    work = path.with_name(".plan.duckdb.work")
    work.mkdir()
    path.rename(work / "replaced-00")
    (work / "draft").touch()
    assert rows(write(path), "from notes") == [("mine",)]


def test_the_solver_may_list_tables_while_the_draft_is_written(path):
    with tables(sql=marked("new")) as con, Draft(path, con) as draft:
        for step in (lambda: draft.add_inputs(plant()), lambda: draft.add_results(RESULTS), draft.publish):
            for _ in range(20):
                con.execute("from duckdb_columns(), range(1000)").fetchone()  # It stays open.
            step()
    assert marks(path) == {"new"}


def test_a_file_that_appears_during_a_solve_is_not_replaced(tmp_path):
    path = tmp_path / "plan.duckdb"
    with tables() as con, Draft(path, con) as draft:
        draft.add_inputs(plant())
        edit(path, "create table notes (note varchar)")
        with pytest.raises(InputError, match="changed it during this solve.* kept as plan-new.duckdb"):
            draft.publish()
    edit(path, "from notes")
    assert rows(tmp_path / "plan-new.duckdb", "from jobs") == []


def test_a_second_solve_is_refused_and_does_not_harm_the_first(path):
    with tables(sql=marked("first")) as con, Draft(path, con) as draft:
        draft.add_inputs(plant())
        with pytest.raises(InputError, match="Another solve or load is writing it"):
            write(path, marked("second"))
        draft.add_results(RESULTS)
        draft.publish()
    assert (marks(path), files(path.parent)) == ({"first"}, ["plan.duckdb"])


def test_the_edits_of_a_crashed_writer_are_kept(path):
    crash_a_writer(path)
    with process(READER, path):
        write(path, marked("new"))
    assert (marks(path), rows(path, "from notes")) == ({"new"}, [("mine",)])
    assert "plan.duckdb.wal" not in files(path.parent)


def test_a_log_whose_database_was_removed_is_not_replayed(path):
    crash_a_writer(path)
    path.unlink()
    assert ("notes",) not in rows(write(path), "show tables")


def test_a_log_of_another_file_is_set_aside(path):
    crash_a_writer(path)
    write(path.with_name("other")).replace(path)
    with pytest.raises(InputError, match="plan.duckdb.wal beside it is left over"):
        open_plan(path)
    assert marks(write(path, marked("new"))) == {"new"}
    assert files(path.parent) == ["plan.duckdb", "plan.duckdb.wal.unused"]


def test_a_kill_at_each_step_leaves_one_whole_plan(path, tmp_path_factory):
    edit(path, "create table notes as select 'mine' as note")
    original = shutil.copy(path, tmp_path_factory.mktemp("original"))
    seen = []
    for steps in range(1, 30):
        shutil.copy(original, path)  # What the last kill left beside it stays.
        with process(DOOMED, path, steps) as child:
            code = child.wait()
        seen.append(marks(path))
        assert rows(path, "from notes") == [("mine",)]
        if code != 9:
            break
    assert code == 0 and files(path.parent) == ["plan.duckdb"]
    assert seen[0] == {"old"} and seen[-1] == {"new"} and all(len(each) == 1 for each in seen)


def test_a_kill_while_tables_are_written_leaves_one_whole_plan(path):
    solves = """
from tests.store.plans import marked, write
print("ready")
for mark in range(10**6):
    write(sys.argv[1], marked(mark, 50_000))
"""
    draw = random.Random(1)
    for _ in range(4):
        with process(solves, path) as child, pytest.raises(Exception, match="timed out"):
            child.wait(draw.uniform(0.1, 0.8))
        assert len(marks(path)) == 1
        assert rows(path, "select (select count(*) from jobs) = (select count(*) from schedule)") == [(True,)]
    write(path)
    assert files(path.parent) == ["plan.duckdb"]


@not_on_windows("limits the size of files")
@pytest.mark.parametrize("listing", ["after the writing", "during the writing"])
def test_a_full_disk_is_named_whichever_query_meets_it_and_a_later_try_works(path, listing):
    """A query that lists tables during the writing may put the checkpoint off, and `publish` then meets the limit."""
    solve = """
import resource, threading
from tests.store.plans import *
from loaders import InputError
con = tables(sql=marked("new", 100_000))
resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, resource.RLIM_INFINITY))
try:
    with Draft(sys.argv[1], con) as draft:
        draft.add_inputs(plant())
        draft.add_results(RESULTS)
        writers = [each for each in threading.enumerate() if each is not threading.main_thread()]
        if sys.argv[2] == "after the writing":
            for writer in writers:
                writer.join()
            con.execute("from information_schema.tables").fetchall()
        else:
            while any(writer.is_alive() for writer in writers):
                con.execute("from information_schema.tables").fetchall()
            draft.publish()
except InputError as error:
    print(error)
resource.setrlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
write(sys.argv[1], marked("new"))
"""
    path.unlink()
    with process(solve, path, listing) as child:
        assert "The disk is full" in child.first_line and child.wait() == 0
    assert marks(path) == {"new"}


@not_on_windows("limits the size of files")
@pytest.mark.parametrize("room", [0.001, 0.5, 1.1, 4, 9])
def test_a_full_disk_leaves_the_old_plan(path, room):
    """The limit strikes while the old file is copied, while the inputs are written, or in the last checkpoint."""
    solve = """
import resource
from loaders import InputError
from tests.store.plans import marked, write
resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[2]), resource.RLIM_INFINITY))
try:
    write(sys.argv[1], marked("new", 600_000))
except InputError as error:
    print(error)
"""
    before = path.read_bytes()
    with process(solve, path, int(room * len(before))) as child:
        assert "plan.duckdb: The disk is full, so nothing was changed" in child.first_line
        assert child.wait() == 0
    assert (path.read_bytes(), files(path.parent)) == (before, ["plan.duckdb"])
