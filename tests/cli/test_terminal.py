"""What is drawn on a terminal, and never sent to a program."""

import io
import sys
import time

import duckdb
import pytest

from engine.base import progress
from engine.cli.rows import print_rows


class Terminal(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def narrow_screen(monkeypatch):
    for name, value in {"COLUMNS": "30", "TERM": "xterm", "NO_COLOR": "1"}.items():
        monkeypatch.setenv(name, value)


def drawn(monkeypatch, sql):
    monkeypatch.setattr(sys, "stdout", screen := Terminal())
    with duckdb.connect() as con:
        print_rows(con, con.sql(sql), "table")
    return screen.getvalue()


def test_long_cells_are_folded_to_fit_and_nothing_in_them_is_obeyed(monkeypatch):
    rows = drawn(monkeypatch, "select repeat('x', 70) as note, '[red]:dog:' || chr(7) as id").splitlines()[2:]
    assert max(map(len, rows)) <= 30 and "[red]:dog:\\x07" in rows[0]
    assert "".join(row.split()[0] for row in rows) == "x" * 70


def test_many_rows_are_streamed_as_they_are_to_a_program(monkeypatch):
    assert drawn(monkeypatch, "from range(1000) t(i)").splitlines()[:3] == ["  i", "---", "  0"]


def test_progress_shows_on_a_terminal_with_announcements_above_it(monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    with progress.shown():
        progress.status("Loading [bold]")
        deadline = time.monotonic() + 60
        while " s  Loading [bold]" not in screen.getvalue():
            assert time.monotonic() < deadline
            time.sleep(0.02)
        progress.announce("A warning that is longer than the screen is wide.")
    assert "A warning that is longer than the screen is wide.\n" in screen.getvalue()


def test_a_log_gets_only_the_announcements(capsys, monkeypatch):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    with progress.shown():
        progress.status("Loading")
        progress.announce("Compiling.")
        time.sleep(0.15)
    assert capsys.readouterr().err == "Compiling.\n"
