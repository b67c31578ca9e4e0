"""A new user's way from the workbook sample to a report, as real commands."""

import re
import subprocess
import sys

from engine.cli.output import quoted_for_windows
from tests.cli.running import ENVIRONMENT, run, start
from tests.store.plans import process, resume
from tests.support.systems import only_on_windows

BI_TOOL = """
con = duckdb.connect(sys.argv[1], read_only=True)
print("open"); input()
print(con.execute("select typeof(min(start_at)) from schedule").fetchall()[0][0])
"""
AWKWARD = ["from deliveries where lateness > 0", 'say "no" & go', "C:\\my plans\\", "a,b;c", "it's", "x|y^", "SO-7/A"]


def succeeds(*words):
    with start(*words) as child:
        out, errors = child.communicate(timeout=300)
    assert (child.returncode, errors) == (0, "")
    return out


def test_from_the_workbook_to_a_report_with_a_time_zone_and_a_reader(tmp_path, monkeypatch):
    folder = tmp_path / "Mes données"
    folder.mkdir()
    monkeypatch.chdir(folder)
    succeeds("example", "my shop", "--name", "furniture-workbook")
    assert succeeds("solve", "my shop").startswith("Planned ")
    (folder / "my shop" / "plant.toml").write_text('timezone = "America/Vancouver"\n')
    with process(BI_TOOL, folder / "plan.duckdb") as reader:
        told = run("solve", "my shop").stdout
        assert "keeps every rule" in run("check").stdout
        assert "Wrote plan.html" in succeeds("report", "plan.html")
        assert resume(reader) == "TIMESTAMP\n"
    assert "WITH TIME ZONE" in run("query", "select typeof(start_at) from schedule limit 1").stdout
    assert "SO-202" in run("explain", "SO-202").stdout and "can be promised" in run("promise", "CHAIR", "2").stdout
    assert "Wrote plan.xlsx" in run("export", "plan.xlsx").stdout
    assert "The plans are the same" in run("diff", "plan.duckdb", "plan.duckdb").stdout

    [suggested] = re.findall(r"engine (query .*)", told)
    line = f'"{sys.executable}" -m engine {suggested}'
    pasted = subprocess.run(line, shell=True, capture_output=True, env=ENVIRONMENT)
    assert pasted.stdout.startswith(b"product_id"), pasted.stderr


def test_words_are_quoted_for_windows_only_where_needed():
    words = ["plans\\week-2.duckdb", "my shop", 'a"b', "my shop\\", "a&b", ""]
    quoted = ["plans\\week-2.duckdb", '"my shop"', '"a""b"', '"my shop\\\\"', '"a&b"', '""']
    assert list(map(quoted_for_windows, words)) == quoted


@only_on_windows
def test_cmd_reads_the_quoted_words_back():
    line = " ".join(map(quoted_for_windows, [sys.executable, "-c", "import sys; print(sys.argv[1:])", *AWKWARD]))
    assert subprocess.run(line, shell=True, capture_output=True, text=True).stdout.strip() == str(AWKWARD)
