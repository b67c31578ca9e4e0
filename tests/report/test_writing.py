"""The command, and the file that it writes."""

import errno
from pathlib import Path

import pytest

from tests.cli.running import run
from tests.report.pages import NUMERIC, plan_of
from tests.store.plans import edit, files
from tests.support.systems import not_on_windows


@pytest.fixture
def db(tmp_path):
    return plan_of(NUMERIC, tmp_path)


def test_the_page_carries_the_library_and_its_licence(db, tmp_path):
    out = tmp_path / "new" / "plan.html"
    assert f"Wrote {out}" in run("report", out, "--db", db).stdout
    page = out.read_text(encoding="utf-8")
    assert "plotly.js v" in page and "Permission is hereby granted" in page
    assert files(out.parent) == ["plan.html"]


@not_on_windows("lets few make links")
def test_the_plan_is_never_replaced(db, tmp_path):
    before = db.read_bytes()
    (tmp_path / "soft.html").symlink_to(db)
    (tmp_path / "hard.html").hardlink_to(db)
    for out in (db, tmp_path / "soft.html", tmp_path / "hard.html"):
        assert "the plan itself" in run("report", out, "--db", db, code=2).stderr
    assert db.read_bytes() == before


@pytest.mark.parametrize(
    ("out", "cause"),
    [
        ("plant", "is a folder"),
        ("plant/jobs.csv", "ends in .html"),
        ("plant/jobs.csv/plan.html", "Part of its path is a file"),
        ("x" * 300 + ".html", "cannot be written"),
    ],
)
def test_a_place_that_cannot_take_it_is_refused(db, tmp_path, out, cause):
    assert cause in run("report", tmp_path / out, "--db", db, code=2).stderr


def test_a_full_disk_leaves_the_earlier_report(db, tmp_path, monkeypatch):
    def write_a_little(path, content):
        path.write_text("<!doc")
        raise OSError(errno.ENOSPC, "No space left on device")

    out = tmp_path / "plan.html"
    out.write_text("earlier")
    monkeypatch.setattr(Path, "write_bytes", write_a_little)
    assert "No space left" in run("report", out, "--db", db, code=2).stderr
    assert out.read_text() == "earlier" and files(tmp_path) == ["plan.duckdb", "plan.html", "plant"]


def test_a_plan_that_is_not_whole_is_refused(db, tmp_path):
    out = tmp_path / "plan.html"
    edit(db, "drop view element_load")
    assert "Run `engine solve` on it again" in run("report", out, "--db", db, code=2).stderr
    run("load", tmp_path / "plant", "--db", db)
    assert "no schedule yet" in run("report", out, "--db", db, code=2).stderr
    assert not out.exists()
