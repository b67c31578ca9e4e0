"""What can be tested with neither Java nor pyspark: the folder of results, and what a user is told to install."""

import subprocess
import sys
from pathlib import Path

import pytest

import engine
from engine.spark.folder import Folder
from loaders import InputError, Plant, Settings
from tests.spark.plants import FIXTURES
from tests.support.systems import WINDOWS, not_on_windows

TINY = FIXTURES / "samples" / "tiny"


def publish(out, text):
    with Folder(out) as folder:
        folder.claim()
        (part := folder.folder / "part-0.parquet").write_text(text)
        folder.publish(Plant(Settings(), "jobs", {}, [], []), {"schedule": [part]})


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_results_replace_results(tmp_path):
    (out := tmp_path / "out").mkdir(mode=0o750)
    publish(out, "old")
    (out / ".DS_Store").touch()
    publish(out, "new")
    assert sorted(contents(tmp_path)) == ["out/schedule/part-0.parquet", "out/settings/part-0-all.parquet"]
    assert contents(out)["schedule/part-0.parquet"] == b"new"
    assert WINDOWS or out.stat().st_mode & 0o777 == 0o750


@pytest.mark.parametrize("name", ["notes.txt", "schedule/mine.parquet", "mine/part-0.parquet", ".git/HEAD"])
def test_a_folder_that_holds_anything_else_is_left_alone(tmp_path, name):
    publish(out := tmp_path / "out", "old")
    (out / name).parent.mkdir(exist_ok=True)
    (out / name).write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="which no solve wrote"):
        publish(out, "new")
    assert contents(tmp_path) == before


def test_a_plant_is_not_taken_for_results(tmp_path):
    (tmp_path / "jobs").mkdir()
    (tmp_path / "jobs" / "part-0.parquet").touch()
    with pytest.raises(InputError, match='holds "jobs"'):
        publish(tmp_path, "new")


@not_on_windows("reads a colon as a drive")
def test_what_cannot_be_the_folder_is_named(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.chdir(tmp_path)
    for out, words in [("file", "not a folder"), (".", "in use"), ("a/b", "does not exist"), ("a:b", "colon")]:
        with pytest.raises(InputError, match=f"{words}.*--out"):
            publish(out, "new")
    with Folder("out") as other, pytest.raises(InputError, match="Another solve.*--out"):
        other.claim()
        publish("out", "new")


def test_a_failure_between_the_two_renames_leaves_the_old_results(tmp_path, monkeypatch):
    publish(out := tmp_path / "out", "old")
    before, rename = contents(tmp_path), Path.rename

    def failing(path, target):
        if path.name == "draft":
            raise KeyboardInterrupt
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", failing)
    with pytest.raises(KeyboardInterrupt):
        publish(out, "new")
    assert contents(tmp_path) == before


def test_results_that_a_killed_solve_set_aside_come_back(tmp_path):
    publish(out := tmp_path / "out", "old")
    before = contents(tmp_path)
    (tmp_path / ".out.work").mkdir()
    out.rename(tmp_path / ".out.work" / "previous")
    with Folder(out) as folder:
        folder.claim()
    assert contents(tmp_path) == before


@pytest.mark.parametrize(("has_extra", "words"), [(False, r'pip install "\.\[spark\]"'), (True, "install Java 17")])
def test_one_sentence_says_what_to_install(tmp_path, monkeypatch, has_extra, words):
    monkeypatch.setattr("engine.spark.find_spec", lambda name: has_extra)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(InputError, match=words):
        engine.solve(TINY, spark="local[1]", out=tmp_path / "out")
    assert list(tmp_path.iterdir()) == []


def test_a_solve_on_duckdb_imports_nothing_of_spark():
    code = f"import sys, engine.cli; engine.solve({str(TINY)!r}); print([m for m in sys.modules if 'spark' in m])"
    found = subprocess.run([sys.executable, "-c", code], cwd=FIXTURES.parent, capture_output=True, text=True)
    assert (found.stdout, found.stderr) == ("[]\n", "")
