"""The compiler's process, its cache, the kernels of a wheel, and planning when the compiler fails."""

import os
import subprocess
import sys
import threading
from concurrent.futures import CancelledError

import numpy as np
import pytest

import engine
from engine.base import progress
from engine.kernels import cache, compiler, jit, layout, process, shipped, sources
from engine.kernels.jit import Kernel
from tests.cli.running import ENVIRONMENT, run
from tests.support.small_kernels import Scale, Sheet, add_rows, spin

SHEET = Sheet(np.array([[1, 2, 3], [4, 5, 7]]), Scale(1.5, True))


def sums_by(kernel):
    """The sums go into a column of a wider array, which is not in one piece."""
    wider = np.zeros((2, 2), np.int64)
    return kernel(SHEET, wider[:, 1]), wider.tolist()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    compiler.end()
    monkeypatch.setenv("ENGINE_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(compiler._ON_DEMAND, "is_announced", False)
    monkeypatch.setattr(jit, "_has_compiler_failed", threading.Event())
    yield tmp_path / "cache"
    compiler.end()


@pytest.fixture
def said(monkeypatch):
    monkeypatch.setattr(progress, "announce", (said := []).append)
    return said


def test_a_kernel_is_compiled_once_and_again_only_if_its_file_is_damaged(folder, said, monkeypatch):
    expected = ((-9, 2), [[0, -9], [0, -24]])
    assert sums_by(Kernel(add_rows.function).compiled) == expected
    [file] = folder.glob("*.kernel")
    whole = file.read_bytes()
    for damaged in (b"", whole[: len(whole) // 2], whole[:-1] + bytes([whole[-1] ^ 1])):
        file.write_bytes(damaged)
        assert sums_by(Kernel(add_rows.function).compiled) == expected
        assert cache.read(add_rows.function)
    assert len(said) == 1
    monkeypatch.delattr(compiler, "object_code")
    assert sums_by(Kernel(add_rows.function).compiled) == expected


def test_with_no_folder_to_write_to_kernels_still_run(folder, said):
    folder.touch()
    assert sums_by(Kernel(add_rows.function).compiled)[0] == (-9, 2)
    assert "ENGINE_CACHE_DIR" in said[0]
    with pytest.raises(engine.InputError, match="Set ENGINE_CACHE_DIR"):
        engine.compile_kernels()


def test_the_users_folder_stands_in_for_an_install_folder_that_cannot_be_written(tmp_path, monkeypatch):
    for name in ("ENGINE_CACHE_DIR", "NUMBA_CACHE_DIR"):
        monkeypatch.delenv(name, raising=False)
    for name in ("LOCALAPPDATA", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    (tmp_path / "install").touch()
    monkeypatch.setattr(cache, "_PACKAGE", tmp_path / "install")
    assert cache.writable_folder() == tmp_path / "engine"
    cache.write(tmp_path / "engine", spin.function, b"code")
    assert cache.read(spin.function) == b"code"


def test_the_command_compiles_all_and_clears_away_earlier_versions(folder, monkeypatch):
    monkeypatch.setattr(sources, "every_kernel", lambda: [add_rows.function, spin.function])
    folder.mkdir()
    cache.write(folder, spin.function, b"code")
    [current] = folder.iterdir()
    current.rename(earlier := folder / current.name.replace(sources.digest_of(spin.function), "earlier"))
    for name in ("forgotten.kernel", "half.kernel-part", "notes.txt"):
        (folder / name).touch()
        os.utime(folder / name, (0, 0))
    (folder / "of-another-machine.kernel").touch()
    assert str(folder) in run("compile").output
    assert cache.read(add_rows.function) and cache.read(spin.function) and not earlier.exists()
    assert {each.name for each in folder.iterdir() if "small" not in each.name} == {
        "notes.txt",
        "of-another-machine.kernel",
    }


def test_every_kernel_says_what_it_takes():
    kernels = sources.every_kernel()
    assert {"anneal_in_place", "place_all", "reinsert", "reorder"} <= {each.__name__ for each in kernels}
    assert all(layout.arguments_of(each).words for each in kernels)


def test_an_array_of_another_type_is_refused():
    with pytest.raises(TypeError, match="sums is annotated as"):
        layout.MachineWords(layout.arguments_of(add_rows.function), (SHEET, np.zeros(2, np.int32)))


def test_a_search_that_is_stopped_does_not_wait_for_the_compiler(folder):
    (stop := threading.Event()).set()
    with compiler.given_up_on(stop), pytest.raises(CancelledError):
        sums_by(Kernel(add_rows.function).compiled)
    assert not compiler._ON_DEMAND.process.is_running and not list(folder.glob("*.kernel"))


def test_a_small_plant_starts_no_compiler(tmp_path, folder):
    run("example", tmp_path / "plant")
    command = [sys.executable, "-m", "engine", "solve", tmp_path / "plant", "--db", tmp_path / "plan.duckdb"]
    solved = subprocess.run(command, env=ENVIRONMENT | {"ENGINE_CACHE_DIR": str(folder)}, capture_output=True)
    assert (solved.returncode, solved.stderr, folder.exists()) == (0, b"", False)


def test_the_kernels_of_a_wheel_need_no_compiler(tmp_path, folder, monkeypatch):
    monkeypatch.setattr(sources, "every_kernel", lambda: [add_rows.function])
    monkeypatch.setattr(shipped, "_ALL_PLATFORMS", tmp_path / "compiled")
    compiler.compile_for_wheel(tmp_path / "compiled")
    monkeypatch.delattr(process.CompilerProcess, "compile")
    assert sums_by(Kernel(add_rows.function).compiled) == ((-9, 2), [[0, -9], [0, -24]])
    assert engine.compile_kernels().parent == tmp_path / "compiled"
    assert not folder.exists()


@pytest.mark.parametrize("fault", ["another platform", "a damaged file"])
def test_a_kernel_that_the_wheel_lacks_is_compiled_on_demand(fault, tmp_path, monkeypatch):
    monkeypatch.setattr(shipped, "_ALL_PLATFORMS", tmp_path / "compiled")
    shipped.write(tmp_path / "compiled", add_rows.function, b"not for this machine")
    [file] = shipped.folder().iterdir()
    if fault == "another platform":
        shipped.folder().rename(shipped.folder().with_name("plan9-mips"))
    else:
        file.write_bytes(file.read_bytes()[:-1])
    assert sums_by(Kernel(add_rows.function).compiled)[0] == (-9, 2)
    assert cache.read(add_rows.function)


def test_a_compiler_that_cannot_start_is_reported_once_and_the_interpreter_runs(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    monkeypatch.setattr(sources, "every_kernel", lambda: [add_rows.function])
    with pytest.warns(RuntimeWarning, match="The compiler could not be started") as warned:
        for _ in range(2):
            assert sums_by(Kernel(add_rows.function).compiled) == ((-9, 2), [[0, -9], [0, -24]])
    assert len(warned) == 1
    with pytest.raises(engine.InputError, match="The kernels cannot be compiled. The compiler could not be started"):
        engine.compile_kernels()


BROKEN_PACKAGES = {
    "Numba fails": ("numba", "raise ImportError('Numba needs another NumPy')", "Numba needs another NumPy"),
    "the compiler is killed": ("numba", "import os; os.kill(os.getpid(), 9)", "The compiler was stopped"),
    "LLVM cannot be loaded": ("llvmlite", "raise OSError('The library is blocked')", "The library is blocked"),
}


@pytest.mark.parametrize("fault", BROKEN_PACKAGES)
def test_a_solve_says_why_it_has_no_compiler_and_gives_a_checked_plan(fault, tmp_path, folder):
    package, code, reason = BROKEN_PACKAGES[fault]
    (tmp_path / f"{package}.py").write_text(code)
    (shop := tmp_path / "shop.txt").write_text("3 3\n0 3 1 2 2 2\n0 2 2 1 1 4\n1 4 2 3\n")  # The best makespan is 11.
    program = (
        f"import sys; sys.path.insert(0, {str(tmp_path)!r}); from engine.kernels import jit; "
        "jit._SECONDS_TO_LOAD = jit._SECONDS_BEFORE_COMPILING = 0; from engine.cli import main; main()"
    )
    db = tmp_path / "plan.duckdb"
    command = [sys.executable, "-c", program, "solve", shop, "--format", "jobshop", "--iterations", "20", "--db", db]
    settings = ENVIRONMENT | {"ENGINE_CACHE_DIR": str(folder)}
    solved = subprocess.run(command, env=settings, capture_output=True, text=True)
    assert solved.returncode == 0, solved.stderr
    assert solved.stderr.count(reason) == 1 and "Traceback" not in solved.stderr
    assert engine.verify(db) == []
    makespan = "select (max(finish_at) - min(start_at))::int from schedule"
    assert run("query", makespan, "--db", db, "--format", "csv").stdout.split()[-1] == "11"


@pytest.mark.parametrize("ending", ["pass", "os.kill(os.getpid(), 9)"])
def test_the_compiler_ends_with_the_program(ending, folder):
    """The compiler inherits a pipe here, and the pipe closes only when the last process that holds it has ended."""
    program = (
        "import os, subprocess; from engine.kernels import compiler; from tests.support.small_kernels import spin; "
        f"subprocess.DEVNULL = None; compiler.object_code(spin.function); print('compiled', flush=True); {ending}"
    )
    settings = ENVIRONMENT | {"ENGINE_CACHE_DIR": str(folder)}
    ended = subprocess.run([sys.executable, "-c", program], env=settings, capture_output=True, text=True, timeout=300)
    assert ended.stdout == "compiled\n"
    assert len(list(folder.iterdir())) == 1
