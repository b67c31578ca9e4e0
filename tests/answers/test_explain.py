"""What `explain` says of plans that are worked by hand."""

import json
import random
import subprocess
import sys
from array import array

import duckdb
import pytest

import engine
from engine.answers.explain.lookup import Finder
from tests.cli.running import lines, run
from tests.report.pages import NUMERIC, ORDERS, plan_of
from tests.store.plans import ROOT
from tests.support.plants import Plant, at, element, job, solve


def told(plant, name):
    return lines(str(engine.explain(solve(plant).plan, name)))


def test_a_job_is_held_by_its_successor_and_then_a_changeover():
    assert told(NUMERIC, "a0") == [
        "Job a0 starts at -1 and finishes at 1. Why it does not start later:",
        "",
        "-1 a0 takes 2 on Dry.",
        "Its successor a1 comes next.",
        "1 a1 takes 3 on Mill.",
        "Mill then has b1 to do, after a changeover of 2.",
        "6 b1 takes 3 on Mill.",
        "Its successor b2 comes next.",
        "9 b2 takes 1 on Dry.",
        "10 B is due.",
        "",
        "From first to last that is 11: 9 of work, 2 of changeovers.",
    ]


def test_a_continuous_run_pulls_a_job_forward():
    """a 7-9, b 9-12 and c 12-16 form one run, which the date of b holds."""
    plant = Plant(
        elements=[element("Kiln", "continuous")],
        jobs=[("a", "Kiln", 2), ("b", "Kiln", 3), ("c", "Kiln", 4)],
        products=[("A", "a", 10), ("B", "b", 12), ("C", "c", 30)],
    )
    assert told(plant, "c")[2:6] == [
        "12 c is in one run with b, 3 before it.",
        "Kiln may not pause, so they move together.",
        "9 b takes 3 on Kiln.",
        "12 B is due.",
    ]


def test_a_closed_shift_and_a_frozen_job():
    plant = Plant(
        time_unit="hours",
        elements=[element("Saw", calendar_id="day"), "Oven"],
        shifts=[("day", "Mon-Fri", "08:00", "16:00")],
        jobs=[("cut", "Saw", 2), job("bake", "Oven", 1, fixed_start=at("Mon 20:00"))],
        network=[("cut", "bake")],
        products=[("P", "bake", at("Fri 12:00"))],
    )
    assert told(plant, "cut")[2:6] == [
        "Mon 2027-01-04 14:00 cut takes 2 h on Saw.",
        "After its finish at Mon 2027-01-04 16:00 there is 4 h of closed time.",
        "Its successor bake comes next.",
        "Mon 2027-01-04 20:00 bake is frozen at this time on Oven.",
    ]


def test_a_late_product_names_the_element_that_it_queues_for():
    plant = Plant(
        now=0,
        elements=["M"],
        jobs=[("a1", "M", 1), ("a2", "M", 3), ("b", "M", 3)],
        network=[("a1", "a2")],
        products=[("A", "a2", 4, 1), ("B", "b", 5, 2)],
    )
    assert told(plant, "B")[:4] == [
        "Product B is due at 5 and finishes at 7, 2 late.",
        "What holds it back:",
        "- Nothing can start before now, 0.",
        "- Work queues for M: it is taken for 4 by 2 earlier jobs.",
    ]


def test_a_late_order_names_the_purchase():
    said = told(ORDERS.but(now=at("Tue 13:00")), "SO1")
    assert "- The purchase SO1/LEG/buy has a lead time of 1 d, and arrives at Wed 2027-01-06 13:00." in said


def test_an_order_with_one_late_line_is_never_called_on_time():
    """The tables are on time. The stools need an hour that they do not have."""
    plant = ORDERS.but(
        orders=[("SO1", "TABLE", 2, at("Tue 10:00")), ("SO1", "STOOL", 2, at("Mon 09:00"))],
        routings=[("TABLE", 10, "Bench", 1), ("STOOL", 10, "Bench", 1)],
    )
    said = told(plant, "SO1")
    assert said[0].startswith("Product SO1 has 2 deliveries. SO1/STOOL/") and said[0].endswith("10:00, 1 h late.")
    assert not any("on time" in line for line in said)


def test_slack_that_closed_time_would_swallow_is_not_blamed():
    """The mill could start at its release, but packing opens only on Tuesday at 08:00 either way."""
    plant = Plant(
        time_unit="hours",
        elements=["Mill", element("Pack", calendar_id="early")],
        shifts=[("early", "Mon-Fri", "08:00", "10:00")],
        jobs=[job("mill", "Mill", 2, release=at("Mon 09:00")), ("pack", "Pack", 1)],
        network=[("mill", "pack")],
        products=[("P", "pack", at("Mon 12:00"))],
    )
    said = told(plant, "P")
    assert "- mill has to wait for its release at Mon 2027-01-04 09:00." in said
    reason = "Because of closed time, an earlier start would give the same finish."
    assert f"- The 21 h of slack cannot be used. {reason}" in said


def test_slack_is_measured_to_the_nearest_limit(tmp_path):
    """a is moved from 4-7 to 3-6. It is due at 9, but b has the machine from 7."""
    plant = Plant(elements=["M"], jobs=[("a", "M", 3), ("b", "M", 3)], products=[("A", "a", 9), ("B", "b", 10)])
    with duckdb.connect(db := plan_of(plant, tmp_path)) as con:
        con.execute("update schedule set start_at = 3, finish_at = 6 where job_id = 'a'")
        assert con.sql("from reasons where job_id = 'a'").fetchall() == [("a", "slack", "b", None, None)]
    assert lines(str(engine.explain(db, "a")))[3:5] == [
        "After its finish at 6 there is 1 of slack.",
        "M then has b to do.",
    ]


def test_a_long_chain_is_folded_unless_all_is_asked_for(tmp_path):
    """The rows are shuffled, and so many that looking jobs up changes its method on the way."""
    size = 9_000
    plant = Plant(
        elements=[element("U", "unlimited")],
        jobs=[(f"j{index}", "U", 1) for index in range(size)],
        network=[(f"j{index}", f"j{index + 1}") for index in range(size - 1)],
        products=[("P", f"j{size - 1}", size)],
    )
    db = plan_of(plant.shuffled(1), tmp_path)
    said = lines(run("explain", "j0", "--db", db).stdout)
    assert "2 8,997 jobs follow one another on U, from j2 to j8998." in said and len(said) < 15
    assert run("explain", "j0", "--all", "--db", db).stdout.count(" takes 1 on U.") == size


def test_a_finder_agrees_with_a_plain_search():
    rng = random.Random(1)
    keys = [rng.randrange(600) << 8 * rng.randrange(3) for _ in range(3_000)]  # Shifted keys match across two rows.
    finder = Finder(memoryview(bytearray(array("q", keys))).cast("q"))
    for key in range(300):
        assert finder.every(key) == [row for row, each in enumerate(keys) if each == key]


@pytest.mark.parametrize("text", ["<img src=x onerror=alert(1)>", "=1+1", "'; drop table jobs; --", "$now, ticks(1)"])
def test_ids_stay_text(tmp_path, text):
    db = plan_of(Plant(now=0, elements=[text], jobs=[(text, text, 4)], products=[(text, text, 3)]), tmp_path)
    assert f"0 {text} takes 4 on {text}." in lines(run("explain", "--db", db, "--", text).stdout)
    steps = json.loads(run("explain", "--db", db, "--json", "--", text).stdout)
    assert {step["chain"] for step in steps} == {"late", "product", "job"}
    assert (steps[-1]["job_id"], steps[-1]["product_id"], steps[-1]["work"]) == (text, text, 4)
    assert "has no job or product" in run("explain", "--db", db, "--", f"{text}'", code=2).stderr


def test_a_near_miss_gets_a_suggestion(tmp_path):
    assert '"SO1"' in run("explain", "so1", "--db", plan_of(ORDERS, tmp_path), code=2).stderr


@pytest.mark.parametrize(
    "edit",
    [
        "update products set due = due + 5",
        "delete from schedule where job_id = 'b2'",
        "delete from elements where element_id = 'Mill'",
        "update schedule set start_at = null",
        "update schedule set unit = 7 where job_id = 'b2'; drop table network",
    ],
)
def test_a_plan_that_was_edited_is_refused(tmp_path, edit):
    with duckdb.connect(db := plan_of(NUMERIC, tmp_path)) as con:
        con.execute(edit)
    assert "Run `engine solve`" in run("explain", "a0", "--db", db, code=2).stderr


def test_it_imports_nothing_heavy(tmp_path):
    script = (
        "import sys, engine; print(engine.explain(sys.argv[1], 'SO1'));"
        "assert not {'networkx', 'pandas', 'pyarrow', 'numba'} & set(sys.modules)"
    )
    db = plan_of(ORDERS.but(now=at("Tue 13:00")), tmp_path)
    subprocess.run([sys.executable, "-c", script, db], cwd=ROOT, check=True)


def test_a_closure_is_named_only_where_it_holds_a_job_up():
    """a runs 12:00-14:00, once M is mended. N is open again by then, but b runs into its day off."""
    closures = [
        {"element_id": "M", "from_at": at("Mon 07:00"), "to_at": at("Mon 12:00")},
        {"element_id": "N", "from_at": at("Mon 09:00"), "to_at": at("Mon 14:00")},
        {"element_id": "N", "from_at": at("Mon 15:00")},
    ]
    plant = Plant(
        elements=["M", "N"],
        jobs=[("a", "M", 2), ("b", "N", 2)],
        network=[("a", "b")],
        products=[("B", "b", at("Mon 16:00"))],
        closures=closures,
        now=at("Mon 08:00"),
        time_unit="hours",
    )
    assert [line for line in told(plant, "B") if "closure" in line] == [
        "- a waits for a closure of M, from Mon 2027-01-04 07:00 to Mon 2027-01-04 12:00.",
        "- b waits for a closure of N, from Mon 2027-01-04 15:00 to Tue 2027-01-05 00:00.",
    ]


@pytest.mark.parametrize(("during", "named"), [("all", 2), ("setup", 1)])
def test_an_operators_absence_is_named_while_the_job_needs_them(during, named):
    """a waits for the setter until 10:00 and is set up by 11:00. It would be done at 14:00."""
    plant = Plant(
        elements=["M", "setter"],
        jobs=[{"job_id": "a", "element_id": "M", "duration": 4, "setup_time": 1}],
        job_resources=[("a", "setter", None, during)],
        products=[("A", "a", at("Mon 12:00"))],
        closures=[
            {"element_id": "setter", "from_at": at("Mon 07:00"), "to_at": at("Mon 10:00")},
            {"element_id": "setter", "from_at": at("Mon 12:00"), "to_at": at("Mon 13:00")},
        ],
        now=at("Mon 08:00"),
        time_unit="hours",
    )
    absences = [
        "- a waits for a closure of setter, from Mon 2027-01-04 07:00 to Mon 2027-01-04 10:00.",
        "- a waits for a closure of setter, from Mon 2027-01-04 12:00 to Mon 2027-01-04 13:00.",
    ]
    assert [line for line in told(plant, "A") if "closure" in line] == absences[:named]
