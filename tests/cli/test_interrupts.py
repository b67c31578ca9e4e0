"""Ctrl-C ends a solve whatever it is busy with, and leaves the stored plan as it was.

Each step here would never end by itself. How soon Ctrl-C acts is measured in benchmarks/start_up.py.
"""

import subprocess
import sys

import pytest

from tests.cli.running import ENVIRONMENT, run

PROGRAM = """
import hashlib, signal, sys, threading, time
import numpy as np
from engine import pipeline
from engine.base import threads
from engine.cli import main
from engine.kernels import compiler, process
from engine.store.draft import Draft
from tests.support.small_kernels import spin

ENDLESS = "select sum(hash(range)) from range(1000000000000)"
ROWS = np.zeros(10_000, np.int64)

def ctrl_c():
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()

def in_a_pool(function):
    with threads.Pool(2) as pool:
        list(pool.map(function, [ROWS, ROWS]))

def compiled():
    spin._load(may_compile=True)
    compiler.end()
    ctrl_c()

def compile_spin():
    compiler.object_code(spin.function)

def never_answers(*_):
    ctrl_c()
    time.sleep(1000)

{}
main()
"""
BUSY_WITH = {
    "the compiler": "process._exchange = never_answers; pipeline.check = lambda *_: compile_spin()",
    "a kernel": "pipeline.check = lambda *_: (compiled(), spin.compiled(ROWS))",
    "a pool": "pipeline.check = lambda *_: (compiled(), in_a_pool(spin.compiled))",
    "a query": "pipeline.check = lambda db, *_: (ctrl_c(), db.con.execute(ENDLESS).fetchall())",
    "the writer": "Draft._write_results = lambda self, *_: (ctrl_c(), self._cursor.execute(ENDLESS).fetchall())",
    "a deaf step": "pipeline.check = lambda *_: (ctrl_c(), hashlib.pbkdf2_hmac('sha512', b'a', b'b', 2**31 - 1))",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("interrupted")
    run("example", folder / "plant", "--name", "tiny")
    run("solve", folder / "plant", "--db", folder / "plan.duckdb")
    return folder


@pytest.mark.parametrize("step", BUSY_WITH)
def test_ctrl_c_ends_a_solve(step, folder):
    before = (folder / "plan.duckdb").read_bytes()
    program = PROGRAM.format(f"signal.signal(signal.SIGINT, signal.default_int_handler); {BUSY_WITH[step]}")
    command = [sys.executable, "-c", program, "solve", folder / "plant", "--db", folder / "plan.duckdb"]
    settings = ENVIRONMENT | {"ENGINE_CACHE_DIR": str(folder.with_name("kernels"))}
    ended = subprocess.run(command, env=settings, capture_output=True, text=True, timeout=300)
    assert (ended.returncode, ended.stderr.splitlines()[-1]) == (130, "Interrupted."), ended.stderr
    assert (folder / "plan.duckdb").read_bytes() == before
    if step != "a deaf step" or sys.platform != "win32":  # There, the next solve clears a draft that was still open.
        assert sorted(each.name for each in folder.iterdir()) == ["plan.duckdb", "plant"]
