"""Each rule that spans rows names its file, row, column and value."""

import pytest

from engine.backends.duck import Duck
from engine.base.clock import Clock
from engine.base.database import connect
from engine.validation import rules
from loaders import load

PLANT = {
    "elements": "element_id\nLathe 2\nMill",
    "jobs": "job_id,element_id,duration\nturn,Lathe 2,5\nslot,Mill,3",
    "network": "from_job,to_job\nturn,slot",
    "products": "product_id,job_id,due\nshaft,slot,2027-01-08",
}
SHIFTS = "calendar_id,days,from_time,to_time\ndays,Mon-Fri,08:00,16:00"
SETUPS = "element_id,from_family,to_family,duration\n"
ALTERNATIVES = "job_id,element_id,duration\n"
PAINTED = "job_id,element_id,duration,family\nturn,Mill,5,red\nslot,Mill,3,blue"


def loaded(folder, tables):
    for name, text in (PLANT | tables).items():
        (folder / f"{name}.csv").write_text(text + "\n")
    con = connect()
    plant = load(con, folder)
    return Duck(con, Clock(plant.settings)), plant


def problems(folder, **tables):
    db, plant = loaded(folder, tables)
    return [str(each) for find in (rules.of_equipment, rules.of_references, rules.of_jobs) for each in find(db, plant)]


def warnings(folder, **tables):
    return rules.warnings(*loaded(folder, tables))


FAULTS = {
    'elements.csv, row 4, column element_id: "Mill" is already in row 3.': {
        "elements": "element_id\nLathe 2\nMill\nMill"
    },
    'elements.csv, row 2, column calendar_id: The calendar "nights" has no shift in shifts.csv.': {
        "elements": "element_id,calendar_id\nLathe 2,nights\nMill,"
    },
    'elements.csv, row 3, column units: The equipment "E" has 1 here but 2 in row 2.': {
        "elements": "element_id,equipment_id,units\nLathe 2,E,2\nMill,E,"
    },
    "elements.csv, row 2, column equipment_id: An unlimited element takes no capacity": {
        "elements": "element_id,kind,equipment_id\nLathe 2,unlimited,E\nMill,,E"
    },
    'setups.csv, row 2, column element_id: "mill" is not in elements.csv. Did you mean "Mill"?': {
        "setups": SETUPS + "mill,red,blue,5"
    },
    'setups.csv, row 4, column duration: The changeover from "a" to "b" on "Mill" has another duration in row 2.': {
        "setups": SETUPS + "Mill,a,b,5\nMill,a,b,5\nMill,a,b,6\nMill,b,a,7"
    },
    'closures.csv, row 2, column calendar_id: The calendar "day" has no shift': {
        "shifts": SHIFTS,
        "closures": "from_at,calendar_id\n2027-01-05,day",
    },
    'closures.csv, row 2, column element_id: "Saw" is not in elements.csv.': {
        "closures": "from_at,element_id\n2027-01-05,Saw"
    },
    "closures.csv, row 3, column to_at: The closure starts at Tue 2027-01-05 00:00 and does not end after that.": {
        "closures": "from_at,to_at\n2027-01-05,2027-01-05\n2027-01-05,2027-01-04"
    },
    'jobs.csv, row 4, column job_id: "turn" is already in row 2.': {"jobs": PLANT["jobs"] + "\nturn,Mill,1"},
    'jobs.csv, row 4, column element_id: "Lathe-2" is not in elements.csv. Did you mean "Lathe 2"?': {
        "jobs": PLANT["jobs"] + "\nface,Lathe-2,1"
    },
    'network.csv, row 2, column from_job: "trun" is not in jobs.csv. Did you mean "turn"?': {
        "network": "from_job,to_job\ntrun,slot"
    },
    'network.csv, row 2, column to_job: "x" is not in jobs.csv.': {"network": "from_job,to_job\nturn,x"},
    'products.csv, row 3, column job_id: "x" is not in jobs.csv.': {"products": PLANT["products"] + "\np,x,2027-01-08"},
    'products.csv, row 4, column product_id: "shaft" already has a due date for the job "slot", in row 2.': {
        "products": PLANT["products"] + "\nshaft,turn,2027-01-07\nshaft,slot,2027-01-09"
    },
    'jobs.csv, row 3, column element_id: "Mill" is of kind 1 or 4, which runs one job, and has one in row 2.': {
        "elements": "element_id,kind\nMill,4",
        "jobs": PAINTED,
    },
    "jobs.csv, row 2, column fixed_start: The job is frozen at Mon 2027-01-04 08:00, before its release at Tue": {
        "jobs": "job_id,element_id,duration,release,fixed_start\n"
        "turn,Mill,5,2027-01-05,2027-01-04 08:00\nslot,Mill,3,2027-01-06,2027-01-06"
    },
    'alternatives.csv, row 2, column job_id: "x" is not in jobs.csv.': {"alternatives": ALTERNATIVES + "x,Mill,1"},
    'alternatives.csv, row 2, column element_id: "x" is not in elements.csv.': {
        "alternatives": ALTERNATIVES + "turn,x,1"
    },
    'alternatives.csv, row 3, column element_id: "Mill" is already an alternative for "turn", in row 2.': {
        "alternatives": ALTERNATIVES + "turn,Mill,1\nturn,Mill,2"
    },
    'alternatives.csv, row 2, column duration: "slot" has another duration on "Mill" in jobs.csv, row 3.': {
        "alternatives": ALTERNATIVES + "slot,Mill,4\nturn,Lathe 2,5"
    },
}
DOUBTS = {
    'elements.csv, row 3, column kind: "Mill" is unlimited, so its units and min_idle have no effect.': {
        "elements": "element_id,kind,units\nLathe 2,unlimited,1\nMill,unlimited,3"
    },
    'setups.csv, row 2, column element_id: "Mill" is unlimited, so its changeovers have no effect.': {
        "elements": "element_id,kind\nMill,unlimited",
        "jobs": PAINTED,
        "setups": SETUPS + "Mill,red,blue,5\nMill,blue,red,5",
    },
    'setups.csv, row 2: No job has the family "Blue", so its changeovers have no effect. Did you mean "blue"?': {
        "jobs": PAINTED,
        "setups": SETUPS + "Mill,red,Blue,5",
    },
    "closures.csv, row 2: A closure with neither id closes every calendar, so elements with no calendar stay open "
    '(1 here, such as "Mill").': {
        "elements": "element_id,calendar_id\nLathe 2,days\nMill,",
        "shifts": SHIFTS,
        "closures": "from_at\n2027-01-05",
    },
}


def test_a_sound_plant_has_no_problem_or_warning(tmp_path):
    assert problems(tmp_path) == warnings(tmp_path) == []


@pytest.mark.parametrize("message", FAULTS)
def test_each_fault_is_named_once(tmp_path, message):
    [found] = problems(tmp_path, **FAULTS[message])
    assert found.startswith(message)


@pytest.mark.parametrize("message", DOUBTS)
def test_each_doubt_is_a_warning_and_no_problem(tmp_path, message):
    [found] = warnings(tmp_path, **DOUBTS[message])
    assert found.startswith(message)
    assert problems(tmp_path, **DOUBTS[message]) == []


def test_a_standing_table_of_changeovers_is_no_cause_for_warning(tmp_path):
    assert warnings(tmp_path, jobs=PAINTED, setups=SETUPS + "Mill,red,blue,5\nMill,red,green,5") == []


def test_a_bad_cell_is_not_reported_again(tmp_path):
    tables = {
        "elements": "element_id,equipment_id,units\nLathe 2,E,2\nMill,E,two\n,,1\n,,1",
        "jobs": PLANT["jobs"] + "\n,Mill,1\n,,1",
        "network": "from_job,to_job\nturn,\n,slot",
        "setups": SETUPS + "Mill,a,b,5\nMill,a,b,long",
    }
    assert loaded(tmp_path, tables)[1].problems
    assert problems(tmp_path, **tables) == []


def test_a_fault_in_many_rows_is_counted(tmp_path):
    found = problems(tmp_path, jobs=PLANT["jobs"] + "".join(f"\nj{number},Saw,1" for number in range(25)))
    assert len(found) == 21
    assert found[-1] == "jobs.csv, column element_id: The same fault is in 5 more rows."


def test_messages_use_the_users_own_headers(tmp_path):
    (tmp_path / "plant.toml").write_text('[columns.jobs]\nelement_id = "Work centre"')
    [found] = problems(tmp_path, jobs="job_id,Work centre,duration\nturn,Saw,5\nslot,Mill,3")
    assert found.startswith('jobs.csv, row 2, column Work centre: "Saw"')
