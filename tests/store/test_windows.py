"""Windows' rules on open files, access lists and messages."""

import ctypes
import errno
import os
from contextlib import ExitStack, contextmanager

import duckdb
import pytest

import engine
from engine import examples
from engine.store import Draft
from engine.store.replacing import is_full
from loaders import InputError
from tests.store.plans import RESULTS, files, marked, marks, plant, process, tables, write
from tests.support.systems import only_on_windows

pytestmark = only_on_windows
READ, WRITE = 0x8000_0000, 0x4000_0000
SHARE_READ = 1
ACCESS_LIST = 4


@contextmanager
def held(path, access=READ | WRITE, share=SHARE_READ):
    """By default as Excel holds a file. With `access=READ`, as a BI tool with an older DuckDB does."""
    import _winapi

    handle = _winapi.CreateFile(str(path), access, share, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def path(tmp_path):
    return write(tmp_path / "plan.duckdb", marked("old"))


def test_a_reader_that_pins_the_plan_is_named_before_the_plant_is_read(path):
    with held(path, READ), pytest.raises(InputError, match="plan.duckdb: Another program, such as .* has it open"):
        engine.solve(path.parent / "no such plant", path)
    assert (marks(path), files(path.parent)) == ({"old"}, ["plan.duckdb"])


def test_a_plan_is_kept_when_such_a_reader_comes_during_the_solve(path):
    path.with_name("plan-new.duckdb").write_text("mine")
    with ExitStack() as reader, tables(sql=marked("new")) as con, Draft(path, con) as draft:
        draft.add_inputs(plant())
        draft.add_results(RESULTS)
        reader.enter_context(held(path, READ))
        with pytest.raises(InputError, match="has it open .* kept as plan-new-2.duckdb"):
            draft.publish()
    assert (marks(path), marks(path.with_name("plan-new-2.duckdb"))) == ({"old"}, {"new"})
    assert path.with_name("plan-new.duckdb").read_text() == "mine"


def test_a_reader_may_stay_through_many_solves(path):
    with process("con = duckdb.connect(sys.argv[1], read_only=True); print('open'); input()", path):
        for mark in ("second", "third"):
            assert marks(write(path, marked(mark))) == {mark}
    write(path)
    assert files(path.parent) == ["plan.duckdb"]


@pytest.mark.parametrize(("out", "opened"), [("out", "out/launches.csv"), ("out", "out/jobs.csv"), ("out/a.xlsx",) * 2])
def test_an_export_names_the_file_that_excel_holds_and_changes_nothing(path, out, opened):
    engine.export_plan(path, path.parent / out)
    before = contents(path.parent / "out")
    with held(path.parent / opened), pytest.raises(InputError, match=f"{opened[4:]}: Another program, such as Excel"):
        engine.export_plan(write(path), path.parent / out)
    assert contents(path.parent / "out") == before


@pytest.mark.parametrize(("sample", "opened"), [("furniture", "orders.csv"), ("furniture-workbook", "furniture.xlsx")])
def test_a_plant_is_read_while_excel_has_it_open(tmp_path, sample, opened):
    examples.write(sample, tmp_path / "plant")
    with held(tmp_path / "plant" / opened):
        assert engine.load(tmp_path / "plant", tmp_path / "plan.duckdb") == []
    with held(tmp_path / "plant" / opened, share=0), pytest.raises(InputError, match="Another program has it open"):
        engine.load(tmp_path / "plant", tmp_path / "plan.duckdb")


def access_list(path):
    security, descriptor = ctypes.WinDLL("advapi32"), ctypes.create_string_buffer(4096)
    text, size = ctypes.c_wchar_p(), ctypes.c_uint32()
    assert security.GetFileSecurityW(str(path), ACCESS_LIST, descriptor, len(descriptor), ctypes.byref(size))
    assert security.ConvertSecurityDescriptorToStringSecurityDescriptorW(
        descriptor, 1, ACCESS_LIST, ctypes.byref(text), None
    )
    return text.value


def test_a_plan_keeps_its_access_list(path):
    security, descriptor, usual = ctypes.WinDLL("advapi32"), ctypes.c_void_p(), access_list(path)
    all_for_everyone = "D:(A;;FA;;;WD)"
    security.ConvertStringSecurityDescriptorToSecurityDescriptorW(all_for_everyone, 1, ctypes.byref(descriptor), None)
    assert security.SetFileSecurityW(str(path), ACCESS_LIST, descriptor)
    chosen = access_list(path)
    assert access_list(write(path)) == chosen != usual


def test_an_export_is_drafted_in_a_folder_that_inherits_its_access_list(path, monkeypatch):
    """Python gives a folder of mode 0o700, such as a TemporaryDirectory, a list that admits only its owner."""
    modes, make = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda folder, mode=0o777: modes.append(mode) or make(folder, mode))
    engine.export_plan(path, path.parent / "out")
    assert set(modes) == {0o777}


def test_a_full_disk_is_known_in_the_systems_own_language(monkeypatch):
    german = "Es steht nicht genug Speicherplatz auf dem Datenträger zur Verfügung."
    monkeypatch.setattr(ctypes, "FormatError", lambda code: german if code == 112 else f"Fehler {code}")
    assert is_full(duckdb.IOException(f"IO Error: Could not write file: {german}"))
    assert is_full(OSError(errno.ENOSPC, german)) and not is_full(duckdb.IOException("Zugriff verweigert"))
