"""Plans worked by hand pass the check, and each way of spoiling them is caught and named."""

import pytest

from engine.backends.duck import Duck
from engine.base.clock import Clock
from engine.base.database import connect
from engine.check import violations
from loaders import load
from loaders.schema import Type

# A schedule row is job, element, unit, changeover start, start, finish. A delivery adds its earliness and lateness.
SHOP = {
    "plant.toml": "now = 0",
    "elements.csv": """element_id,kind,min_idle,equipment_id,units,calendar_id
        saw,,,,2,
        oven,continuous,,,,
        press,machine,5,,,
        paint,,,booth,,
        varnish,,,booth,,
        booth,,,,,
        yard,unlimited,,,,""",
    "jobs.csv": """job_id,element_id,duration,release,fixed_start,family
        s1,saw,10,,-4,
        s2,saw,2,1,,
        s3,saw,2,,,
        mark,saw,0,,,
        o1,oven,3,,,
        o2,oven,0.3,,,
        p1,press,2,,,
        p2,press,2,,,
        red,paint,2,,,red
        blue,varnish,2,,,blue
        b1,booth,2,,,
        y1,yard,4,,,
        y2,yard,4,,,""",
    "alternatives.csv": "job_id,element_id,duration\ns3,booth,1\ns1,booth,10",
    "setups.csv": "element_id,from_family,to_family,duration\nvarnish,red,blue,1\npaint,red,blue,9",
    "network.csv": "from_job,to_job,lag\ns1,o1,\ns2,o1,\ns3,o2,2\ns3,o2,1\nmark,o2,\n"
    "o1,p1,\np1,red,\nred,y1,\nb1,y1,\no2,p2,\np2,blue,\nblue,y2,",
    "products.csv": "product_id,job_id,due\nA,y1,40\nB,y2,35",
    "schedule": """s1,saw,1,,-4,6
        s2,saw,2,,2,4
        s3,saw,2,,5,7
        mark,saw,1,,3,3
        o1,oven,1,,10,13
        o2,oven,1,,13,13.3
        p1,press,1,,14,16
        p2,press,1,,21,23
        red,paint,1,,26,28
        blue,varnish,1,29,30,32
        b1,booth,1,,26,28
        y1,yard,1,,33,37
        y2,yard,1,,33,37""",
    "deliveries": "A,y1,40,37,3,0\nB,y2,35,37,0,2",
}
# 2027-01-04 is a Monday. Wednesday is a holiday, and the kiln is serviced on Thursday from 09:00 to 10:00.
WEEK = {
    "plant.toml": 'time_unit = "hours"',
    "elements.csv": "element_id,kind,calendar_id\nlathe,,days\nkiln,continuous,days\nmill,,nights\nrack,unlimited,",
    "shifts.csv": """calendar_id,days,from_time,to_time
        days,Mon-Fri,09:00,13:00
        days,Mon-Fri,14:00,18:00
        days,Mon,10:00,12:00
        nights,Mon-Fri,22:00,06:00""",
    "closures.csv": """from_at,to_at,calendar_id,element_id
        2027-01-06,,,
        2027-01-07 09:00,2027-01-07 10:00,,kiln
        2027-01-05 01:00,2027-01-05 02:00,nights,rack""",
    "jobs.csv": """job_id,element_id,duration,fixed_start,family
        long,lathe,10,,a
        next,lathe,1,,b
        early,lathe,1,2027-01-04 07:00,
        sign,lathe,0,,
        k1,kiln,2,,
        k2,kiln,2,,
        night,mill,7,,
        dry,rack,48,,""",
    "setups.csv": "element_id,from_family,to_family,duration\nlathe,a,b,2",
    "network.csv": "from_job,to_job\nearly,night\nlong,night\nnext,night\nsign,night\nk1,k2\nk2,night\ndry,night",
    "products.csv": "product_id,job_id,due\nP,night,2027-01-09 12:00",
    "schedule": """early,lathe,1,,2027-01-04 07:00,2027-01-04 10:00
        long,lathe,1,,2027-01-04 16:00,2027-01-05 18:00
        next,lathe,1,2027-01-07 11:00,2027-01-07 14:00,2027-01-07 15:00
        sign,lathe,1,,2027-01-06 03:00,2027-01-06 03:00
        k1,kiln,1,,2027-01-05 16:00,2027-01-05 18:00
        k2,kiln,1,,2027-01-07 10:00,2027-01-07 12:00
        dry,rack,1,,2027-01-05 00:00,2027-01-07 01:00
        night,mill,1,,2027-01-08 23:00,2027-01-09 06:00""",
    "deliveries": "P,night,2027-01-09 12:00,2027-01-09 06:00,6,0",
}
# In Berlin the night to 28 March 2027 is an hour short, and the night to 31 October an hour long.
BERLIN = {
    "plant.toml": 'time_unit = "hours"\ntimezone = "Europe/Berlin"',
    "elements.csv": "element_id,calendar_id\nmill,nights",
    "shifts.csv": "calendar_id,days,from_time,to_time\nnights,Fri-Sun,22:00,06:00",
    "closures.csv": "from_at\n2027-10-31 22:30",
    "jobs.csv": "job_id,element_id,duration\nspring,mill,8\nautumn,mill,10",
    "network.csv": "from_job,to_job\nspring,autumn",
    "products.csv": "product_id,job_id,due\nP,autumn,2027-11-01 00:30",
    "schedule": "spring,mill,1,,2027-03-27 05:00,2027-03-28 06:00\nautumn,mill,1,,2027-10-30 22:00,2027-11-01 00:30",
    "deliveries": "P,autumn,2027-11-01 00:30,2027-11-01 00:30,0,0",
}
PLANS = {"shop": SHOP, "week": WEEK, "berlin": BERLIN}


def insert(con, table, text):
    for line in text.splitlines():
        cells = [f"'{cell}'" if cell else "null" for cell in line.strip().split(",")]
        con.execute(f"insert into {table} values ({', '.join(cells)})")


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    loaded = {}
    for name, files in PLANS.items():
        folder = tmp_path_factory.mktemp(name)
        for file in (file for file in files if "." in file):
            (folder / file).write_text("\n".join(map(str.strip, files[file].splitlines())) + "\n")
        con = connect()
        plant = load(con, folder)
        assert not plant.problems
        at = plant.settings.sql_type(Type.MOMENT)
        con.execute(f"""
            create table schedule (
                job_id text, element_id text, unit int, setup_start_at {at}, start_at {at}, finish_at {at});
            create table deliveries (
                product_id text, job_id text, due_at {at}, finish_at {at},
                earliness decimal(18, 6), lateness decimal(18, 6))""")
        insert(con, "schedule", files["schedule"])
        insert(con, "deliveries", files["deliveries"])
        loaded[name] = (db := Duck(con, Clock(plant.settings))), plant
        db.create("results/none/displaced_jobs")
        db.create("pins/none/pinned_jobs")
        db.create("results/none/last_families")
    return loaded


@pytest.fixture
def check(plans):
    def edited(name, *edits, **options):
        db, plant = plans[name]
        db.con.begin()
        try:
            for edit in edits:
                db.con.execute(edit)
            return violations(db, plant, **options)
        finally:
            db.con.rollback()

    return edited


def put(job, change):
    return f"update schedule set {change} where job_id = '{job}';"


def move(job, by):
    return put(job, ", ".join(f"{at} = {at} + {by}" for at in ("setup_start_at", "start_at", "finish_at")))


def freeze(*jobs):
    return f"""update jobs set fixed_start = start_at from schedule
        where jobs.job_id = schedule.job_id and jobs.job_id in {list(jobs)};"""


def close(element, start, end):
    return f"insert into closures (element_id, from_at, to_at) values ('{element}', {start}, {end});"


def add(job, element, start, finish):
    return f"""insert into jobs (job_id, element_id, duration) values ('{job}', '{element}', {finish - start});
        insert into schedule values ('{job}', '{element}', 1, null, {start}, {finish});"""


LEGAL = [
    ("shop", move("s2", -1)),
    ("shop", move("y1", 3)),
    ("shop", move("y2", -1)),
    ("shop", move("p2", -5)),
    ("shop", put("s3", "element_id = 'booth', unit = 1, finish_at = 6")),
    ("shop", move("o1", -1) + freeze("o1", "o2")),
    ("shop", move("o1", -1) + add("o3", "oven", 20, 21) + freeze("o1", "o3")),
    ("shop", move("p2", -1) + freeze("p1", "p2")),
    ("shop", move("o1", -1) + close("oven", 12, 13)),
    ("shop", close("saw", -3, -2) + put("s1", "finish_at = 7")),
    ("shop", add("between", "paint", 28, 29) + put("blue", "setup_start_at = null")),
    ("week", move("sign", "interval 7 hour")),
    ("week", move("night", "interval '-1 hour'")),
    ("week", move("early", "interval '-21000 day'") + freeze("early")),
]
# The plan, the edit, and all that it breaks: each a rule and the ids named.
SPOILT = [
    ("shop", "delete from schedule where job_id = 'b1'", ["job b1", "link b1 y1"]),
    ("shop", "insert into schedule select * from schedule where job_id = 'mark'", ["job mark"]),
    ("shop", "insert into schedule values ('ghost', 'yard', 1, null, 0, 1)", ["job ghost"]),
    ("shop", put("b1", "job_id = null"), ["job b1", "job", "link b1 y1"]),
    ("shop", "insert into jobs select * from jobs where job_id = 'b1'", ["job b1"]),
    ("shop", put("b1", "element_id = 'yard'"), ["element b1"]),
    ("shop", put("b1", "element_id = 'moon'"), ["element b1"]),
    ("shop", put("b1", "element_id = null"), ["element b1"]),
    ("shop", put("s2", "unit = 3"), ["unit s2"]),
    ("shop", put("s2", "unit = 0"), ["unit s2"]),
    ("shop", put("s2", "unit = null"), ["unit s2"]),
    ("shop", put("s2", "start_at = null"), ["duration s2"]),
    ("shop", put("s2", "finish_at = 3.999999"), ["duration s2"]),
    ("shop", put("s2", "start_at = 4, finish_at = 2"), ["duration s2"]),
    ("shop", put("y1", "finish_at = 999999999999"), ["duration y1", "due A y1"]),
    ("shop", put("s3", "element_id = 'booth', unit = 1"), ["duration s3"]),
    ("shop", "update jobs set duration = 1 where job_id = 'b1'", ["duration b1"]),
    ("shop", move("s1", 1), ["frozen s1"]),
    ("shop", put("s1", "element_id = 'booth'"), ["frozen s1"]),
    ("shop", move("s2", -1.5), ["release s2"]),
    ("shop", move("mark", -4), ["now mark"]),
    ("shop", put("b1", "setup_start_at = -1"), ["now b1", "changeover b1"]),
    ("shop", move("b1", 5.000001), ["link b1 y1"]),
    ("shop", move("s3", 4.5), ["link s3 o2"]),
    ("shop", "insert into network (from_job, to_job) values ('b1', 'ghost')", ["link b1 ghost"]),
    ("shop", move("y1", 3.1), ["due A y1"]),
    ("shop", move("y2", 0.1), ["due B y2"]),
    ("shop", "update products set due = 36 where product_id = 'A'", ["due A y1"]),
    ("shop", "update deliveries set lateness = 0", ["due B y2"]),
    ("shop", "delete from deliveries where product_id = 'A'", ["delivery A y1"]),
    ("shop", "delete from products where product_id = 'A'", ["delivery A y1"]),
    ("shop", "insert into deliveries select * from deliveries limit 1", ["delivery A y1"]),
    ("shop", "update products set due = 41 where product_id = 'A'", ["delivery A y1"]),
    ("shop", "update deliveries set finish_at = 36 where product_id = 'A'", ["delivery A y1"]),
    ("shop", "update deliveries set lateness = 9 where product_id = 'B'", ["delivery B y2"]),
    ("shop", "update deliveries set lateness = null where product_id = 'A'", ["delivery A y1"]),
    ("shop", move("s3", -1.5), ["overlap s2 s3"]),
    ("shop", "update schedule set unit = 1", ["overlap s1 s2", "overlap s1 s3"]),
    ("shop", move("red", 1.5), ["overlap red blue"]),
    ("shop", move("o1", -0.000001), ["pause o1 o2"]),
    ("shop", move("o1", -1) + freeze("o1"), ["pause o1 o2"]),
    ("shop", move("p2", -1), ["pause p1 p2"]),
    ("shop", put("blue", "setup_start_at = null"), ["changeover red blue"]),
    ("shop", put("blue", "setup_start_at = 28.5"), ["changeover red blue"]),
    ("shop", put("blue", "setup_start_at = 31"), ["changeover blue"]),
    ("shop", put("red", "setup_start_at = 25"), ["changeover red"]),
    ("shop", put("y1", "setup_start_at = 32"), ["changeover y1"]),
    ("shop", close("booth", 26.5, 27), ["duration b1"]),
    ("shop", close("yard", 33, 34), ["calendar y1", "calendar y2"]),
    ("week", put("long", "start_at = '2027-01-04 15:00'"), ["duration long"]),
    ("week", put("next", "start_at = '2027-01-07 13:00'"), ["calendar next"]),
    ("week", put("long", "finish_at = '2027-01-07 09:00'"), ["calendar long"]),
    ("week", put("sign", "finish_at = '2027-01-06 04:00'"), ["duration sign", "changeover next"]),
    ("week", put("next", "setup_start_at = '2027-01-07 12:00'"), ["changeover long next"]),
    ("week", put("k1", "start_at = null"), ["duration k1"]),
    ("week", put("dry", "start_at = '-infinity'"), ["duration dry"]),
    ("week", move("night", "interval 1 day"), ["calendar night", "due P night"]),
    ("week", move("k2", "interval 1 hour"), ["pause k1 k2"]),
    ("week", "delete from closures where element_id = 'kiln'", ["pause k1 k2"]),
    ("week", "delete from closures where element_id = 'rack'", ["duration dry"]),
    ("week", "delete from shifts where calendar_id = 'nights'", ["calendar night"]),
    ("week", "update jobs set fixed_start = null", ["calendar early"]),
    ("week", "insert into closures values ('0001-01-01', '9999-12-31', 'nights', null)", ["calendar night"]),
    ("berlin", put("spring", "start_at = '2027-03-27 22:00'"), ["duration spring"]),
    ("berlin", "delete from closures", ["duration autumn"]),
]


@pytest.mark.parametrize("name", PLANS)
def test_a_sound_plan_passes_and_no_table_is_left(plans, name):
    db, plant = plans[name]
    assert violations(db, plant) == []
    assert db.con.execute("select * from information_schema.tables where table_name like 'checked%'").fetchall() == []


@pytest.mark.parametrize(("name", "edit"), LEGAL)
def test_a_legal_edit_passes(check, name, edit):
    assert check(name, edit) == []


@pytest.mark.parametrize(("name", "edit", "expected"), SPOILT)
def test_a_spoilt_plan_is_caught(check, name, edit, expected):
    found = check(name, edit)
    assert [" ".join((each.rule, *each.ids)) for each in found] == expected
    assert all(f'"{named}"' in str(each) for each in found for named in each.ids)


def test_nothing_may_be_late_where_time_has_no_beginning(check):
    due = "update products set due = due - interval 1 hour"
    admitted = "update deliveries set due_at = due_at - interval 1 hour, lateness = 1"
    assert [each.rule for each in check("berlin", due, admitted)] == ["due"]
    assert check("berlin", due, admitted, freeze("spring")) == []


def test_sentences_give_times_as_a_planner_reads_them(check):
    [found] = check("week", put("long", "start_at = '2027-01-04 15:30'"))
    assert str(found) == (
        'Job "long" has 10 h 30 min of working time from Mon 2027-01-04 15:30 to Tue 2027-01-05 18:00, '
        'but its duration on "lathe" is 10 h.'
    )


def test_faults_beyond_the_limit_are_counted(check):
    found = check("shop", "update schedule set unit = unit + 5", limit=3)
    assert [each.rule for each in found] == ["unit", "unit", "unit", "more"]
    assert "10 more rows" in str(found[-1])


@pytest.mark.parametrize("name", PLANS)
def test_an_empty_schedule_is_caught(check, name):
    assert check(name, "delete from schedule")[0].rule == "job"
