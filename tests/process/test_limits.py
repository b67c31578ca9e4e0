"""Longest waits, stays in tanks and crews, worked by hand. The shop is open Mon-Fri 08:00-16:00."""

from datetime import timedelta

import pytest

import engine
from tests.orders.plants import NOW, WEEKDAYS, Solved, day, write
from tests.support.figures import checked
from tests.support.plants import Plant, at, element, job, refusal, resource, solve

STEPS = "item_id,step,element_id,run_time,max_lag"
TANKS = ["element_id,calendar_id,units", "M1,day", "M2,day", "Tank"]


def yoghurt(max_lag):
    """Mixing takes 2 hours and filling takes 4. The order is due on the second Monday at 12:00."""
    return {
        "orders": ["A,Yoghurt,1,2027-01-11 12:00"],
        "routings": [STEPS, f"Yoghurt,10,M1,2,{max_lag}", "Yoghurt,20,M2,4"],
    }


def two_batches(until_step):
    """Each is mixed for 2 hours, rests in the tank for 1 hour, and is filled for 3."""
    return {
        "elements": TANKS,
        "orders": ["1,A,1,2027-01-05 16:00,2", "2,B,1,2027-01-05 16:00,1"],
        "routings": [f"{item},{step}" for item in "AB" for step in ("10,M1,2", "20,Tank,1", "30,M2,3")],
        "step_resources": [f"{item},20,Tank,{until_step}" for item in "AB"] if until_step else [],
    }


def refused(folder, **tables):
    with pytest.raises(engine.InputError) as caught:
        Solved(folder, **tables)
    return str(caught.value)


def test_two_colours_are_filled_in_two_campaigns(tmp_path):
    orders = [
        f"{colour}{date},{colour},1,2027-01-{date} {hour}:00"
        for date in range(11, 16)
        for colour, hour in (("White", 12), ("Black", 16))
    ]
    tables = {
        "orders": orders,
        "routings": ["White,10,M1,1,,,white", "Black,10,M1,1,,,black"],
        "setups": ["M1,white,black,3", "M1,black,white,3"],
    }
    summary = engine.solve(write(tmp_path, NOW, **WEEKDAYS, **tables), objective="changeover").summary
    assert (summary.total_changeover, summary.late_products) == (3, 0)


def test_with_no_limit_yoghurt_waits_over_the_weekend(tmp_path):
    assert Solved(tmp_path, **yoghurt("")).jobs == {
        "A/Yoghurt/10": (day(8, 14), day(8, 16)),
        "A/Yoghurt/20": (day(11, 8), day(11, 12)),
    }


def test_with_a_max_lag_both_steps_are_on_friday(tmp_path):
    solved = Solved(tmp_path, **yoghurt("4h"))
    assert solved.jobs == {"A/Yoghurt/10": (day(8, 10), day(8, 12)), "A/Yoghurt/20": (day(8, 12), day(8, 16))}
    assert "max_lag" in str(engine.explain(solved.plan, "A/Yoghurt/10"))


def test_a_max_lag_of_the_bom_ties_a_component_to_its_parent(tmp_path):
    solved = Solved(
        tmp_path,
        orders=["A,Cup,1,2027-01-11 12:00"],
        routings=["Base,10,M1,2", "Cup,10,M2,4"],
        bom=["parent_id,component_id,quantity,max_lag", "Cup,Base,1,4h"],
    )
    assert solved.jobs == {"A/Base/10": (day(8, 10), day(8, 12)), "A/Cup/10": (day(8, 12), day(8, 16))}


def test_what_is_left_of_a_lot_that_cannot_wait_serves_no_later_order(tmp_path):
    solved = Solved(
        tmp_path,
        orders=["A,Cup,1,2027-01-05 16:00", "B,Cup,1,2027-01-12 16:00"],
        routings=["Base,10,M1,0,2", "Cup,10,M2,4"],
        bom=["parent_id,component_id,quantity,max_lag", "Cup,Base,1,4h"],
        items=["Base,,5"],
    )
    assert solved.lots == {"A/Cup": 1, "A/Base": 5, "B/Cup": 1, "B/Base": 5}
    assert solved.jobs["B/Base/10"] == (day(12, 10), day(12, 12))
    assert "leave 80% of it unused" in solved.warnings


@pytest.mark.parametrize("due", ["2027-01-04 16:00", "2027-01-29 16:00"])
def test_twelve_batches_that_fifteen_filling_jobs_share_pass_through_two_tanks(tmp_path, due):
    """Most jobs take the rest of one batch and a part of the next, so the batches must come in their own order."""
    solved = Solved(
        tmp_path,
        elements=["element_id,calendar_id,units", "M1", "M2", "Tank,,2"],
        orders=[f"A,Can,120,{due}"],
        routings=["Paint,10,M1,0,1", "Can,10,M2,0,1"],
        bom=["parent_id,component_id,quantity,max_lag", "Can,Paint,1,3h"],
        items=["item_id,lot_multiple,max_lot,lot_period", "Paint,10,10,7d", "Can,8,8"],
        step_resources=["Paint,10,Tank,,yes"],
    )
    assert solved("select item_id, count(*) from lots group by 1 order by 1") == [("Can", 15), ("Paint", 12)]
    [(span,)] = solved("select max(finish_at) - min(start_at) from schedule")
    assert span <= timedelta(hours=12 + 15)  # One job after another would take so long.
    assert "unused" not in solved.warnings


def test_with_no_stay_the_second_batch_enters_the_tank_while_the_first_is_filled(tmp_path):
    rests = Solved(tmp_path, **two_batches(None))("select start_at from schedule where element_id = 'Tank' order by 1")
    assert rests == [(day(5, 9),), (day(5, 12),)]


def test_a_tank_holds_one_batch_until_that_batch_is_filled(tmp_path):
    solved = Solved(tmp_path, **two_batches(30))
    stays = solved("select start_at, finish_at from resource_use where until_job is not null order by 1")
    assert stays == [(day(5, 8), day(5, 12)), (day(5, 12), day(5, 16))]
    assert solved.late == {}


@pytest.mark.parametrize(("tanks", "rows"), [(["T,,2"], ["T"]), (["T1", "T2"], ["T1", "T2"])])
def test_each_batch_has_its_tank_to_itself(tmp_path, tanks, rows):
    """Four batches rest for 1 hour and are filled for 3, so the second tank fills while the first is emptied."""
    solved = Solved(
        tmp_path,
        elements=["element_id,calendar_id,units", "M1", *tanks],
        orders=[f"{number},A,1,2027-01-04 08:00" for number in range(4)],
        routings=[*(f"A,10,{tank},1" for tank in rows), "A,20,M1,3"],
        step_resources=[f"A,10,{tank},20" for tank in rows],
    )
    assert max(finish for _, finish in solved.jobs.values()) == day(4, 21)
    stays = "from resource_use as held join schedule using (job_id) order by held.start_at"
    tanks_in_turn = solved(f"select held.element_id, unit {stays}")
    assert tanks_in_turn[0] == tanks_in_turn[2] != tanks_in_turn[1] == tanks_in_turn[3]


def test_a_tank_is_held_until_the_parent_has_used_the_lot(tmp_path):
    solved = Solved(
        tmp_path,
        elements=TANKS,
        orders=["1,Can,1,2027-01-05 16:00", "2,Can,1,2027-01-05 16:00"],
        routings=["Paint,10,M1,1", "Can,10,M2,3"],
        bom=["Can,Paint,1"],
        step_resources=["Paint,10,Tank,,yes"],
    )
    assert solved("select start_at, finish_at from resource_use order by 1") == [
        (day(5, 8), day(5, 12)),
        (day(5, 12), day(5, 16)),
    ]


def test_two_fixtures_that_are_taken_in_opposite_orders_do_not_lock_each_other():
    """Each route takes one fixture, and then the other as well. So one route must end before the other begins."""
    plant = Plant(
        elements=["M", "N", "left", "right"],
        jobs=[("a1", "M", 2), ("a2", "N", 2), ("b1", "N", 2), ("b2", "M", 2)],
        network=[("a1", "a2"), ("b1", "b2")],
        products=[("A", "a2", 4), ("B", "b2", 4)],
        job_resources=[
            *(resource("a1", "left", until_job="a2"), resource("a2", "right")),
            *(resource("b1", "right", until_job="b2"), resource("b2", "left")),
        ],
    )
    assert checked(plant).summary.first_start == -4


def test_a_max_lag_below_the_lag_is_refused_with_its_row(tmp_path):
    routings = ["item_id,step,element_id,run_time,lag,max_lag", "Yoghurt,10,M1,2,5,4", "Yoghurt,20,M2,4"]
    message = refused(tmp_path, **yoghurt("") | {"routings": routings})
    assert "routings.csv" in message
    assert "max_lag" in message


def test_a_max_lag_that_the_shifts_never_allow_is_refused_by_name():
    plant = Plant(
        elements=[element("mixer", calendar_id="early"), element("filler", calendar_id="late")],
        shifts=[("early", "Mon-Fri", "06:00", "10:00"), ("late", "Mon-Fri", "14:00", "18:00")],
        jobs=[("mix", "mixer", 2), ("fill", "filler", 2)],
        network=[{"from_job": "mix", "to_job": "fill", "max_lag": 3}],
        products=[("P", "fill", at("Fri 18:00"))],
        time_unit="hours",
        now=at("Mon 06:00"),
    )
    message = refusal(plant)
    assert all(word in message for word in ("mix", "fill", "max_lag"))
    exact = plant.but(network=[{"from_job": "mix", "to_job": "fill", "max_lag": 4}])
    assert checked(exact).times == {
        "mix": (at("Fri 08:00"), at("Fri 10:00")),
        "fill": (at("Fri 14:00"), at("Fri 16:00")),
    }


def test_a_stay_until_a_job_that_does_not_follow_is_refused_by_name():
    plant = Plant(
        elements=["M", "tank"],
        jobs=[("mix", "M", 2), ("fill", "M", 2)],
        products=[("P", "mix", 9), ("Q", "fill", 9)],
        job_resources=[resource("mix", "tank", until_job="fill")],
    )
    assert all(word in refusal(plant) for word in ("mix", "fill", "tank"))


def test_an_until_step_that_is_not_later_is_refused_with_its_row(tmp_path):
    assert 'row 2, column until_step: "A" has no step 10 after its step 20' in refused(tmp_path, **two_batches(10))


def test_a_batch_that_waits_on_the_floor_goes_on_within_its_limit(tmp_path):
    """Mixing ended at 07:00. Without the limit, filling would wait until next Monday."""
    wip = ["work_order_id,item_id,quantity,step,done,ready_at", "W,Yoghurt,1,10,1,2027-01-04 07:00"]
    solved = Solved(tmp_path, **yoghurt("4h"), wip=wip)
    assert solved.jobs["W/20"] == (day(4, 11), day(4, 15))
    assert solved("from broken_limits") == []


def test_a_limit_that_the_floor_has_broken_gives_a_warning_and_the_work_goes_on_at_once(tmp_path):
    wip = ["work_order_id,item_id,quantity,step,done,ready_at", "W,Yoghurt,1,10,1,2027-01-01 15:00"]
    solved = Solved(tmp_path, **yoghurt("4h"), wip=wip)
    assert solved.jobs["W/20"] == (day(4, 8), day(4, 12))
    assert solved("select job_id, later_job_id from broken_limits") == [("W/10", "W/20")]
    assert "max_lag" in solved.warnings


def test_a_batch_that_stands_in_the_tank_keeps_the_next_batch_out(tmp_path):
    """The first batch is filled from 08:00 to 11:00, so the second rests from 11:00 and is filled from 12:00."""
    tables = two_batches(30) | {"orders": ["1,A,1,2027-01-04 16:00", "2,B,1,2027-01-04 14:00"]}
    solved = Solved(tmp_path, **tables, wip=["W,A,1,20,1"])
    assert solved.jobs["W/30"] == (day(4, 8), day(4, 11))
    assert solved.jobs["2/B/30"] == (day(4, 12), day(4, 15))


def test_a_pin_draws_the_step_before_it_along(tmp_path):
    solved = Solved(tmp_path, **yoghurt("0"), pins=["A/Yoghurt/20,,2027-01-06 11:00"])
    assert solved.jobs == {"A/Yoghurt/10": (day(6, 9), day(6, 11)), "A/Yoghurt/20": (day(6, 11), day(6, 15))}


def crew(*jobs):
    """Two people work from 06:00 to 14:00, and one from 14:00 to 22:00."""
    return Plant(
        elements=["M", "N", element("crew", calendar_id="two shifts", units=2)],
        shifts=[
            {"calendar_id": "two shifts", "days": "Mon-Fri", "from_time": begin, "to_time": end, "units": units}
            for begin, end, units in (("06:00", "14:00", 2), ("14:00", "22:00", 1))
        ],
        jobs=list(jobs),
        job_resources=[(each["job_id"], "crew") for each in jobs],
        products=[(each["job_id"], each["job_id"], at("Mon 21:00")) for each in jobs],
        time_unit="hours",
        now=at("Mon 08:00"),
    )


def test_a_job_goes_on_across_the_change_of_shift():
    result = checked(crew(job("long", "M", 12)))
    assert result.times == {"long": (at("Mon 09:00"), at("Mon 21:00"))}


def test_a_crew_with_no_units_is_as_large_as_its_largest_shift():
    plant = crew(job("one", "M", 4), job("other", "N", 4))
    plant = plant.but(elements=["M", "N", element("crew", calendar_id="two shifts")], now=at("Mon 06:00"))
    plant = plant.but(products=[(name, name, at("Mon 10:00")) for name in ("one", "other")])
    assert solve(plant).lateness == {}


def test_a_second_job_ends_with_the_larger_shift():
    result = checked(crew(job("long", "M", 12), job("short", "N", 4)))
    assert result.times == {"long": (at("Mon 09:00"), at("Mon 21:00")), "short": (at("Mon 10:00"), at("Mon 14:00"))}


def test_no_job_works_in_a_shift_of_no_units():
    plant = crew(job("long", "M", 8))
    plant = plant.but(shifts=[plant.shifts[0], plant.shifts[1] | {"units": 0}])
    assert solve(plant).times["long"] == (at("Mon 08:00"), at("Tue 08:00"))


def test_a_job_for_two_people_pauses_while_only_one_is_there():
    plant = crew(job("lift", "M", 8)).but(job_resources=[("lift", "crew", 2)])
    assert checked(plant).times["lift"] == (at("Mon 08:00"), at("Tue 08:00"))


def clamped():
    """P keeps 1 clamp from step 10 on. Step 20 works with that clamp, and needs 2 more for its setup."""
    return {
        "elements": ["element_id,calendar_id,units", "M1,day", "M2,day", "Clamp,day,3"],
        "routings": ["P,10,M1,4", "P,20,M1,1,1", "Q,10,M2,1"],
        "step_resources": [
            "item_id,step,element_id,units,during,until_step",
            *("P,10,Clamp,1,all,20", "P,20,Clamp,1,all", "P,20,Clamp,2,setup", "Q,10,Clamp,1,all"),
        ],
        "orders": ["A,P,1,2027-01-04 14:00", "B,Q,1,2027-01-04 13:00"],
    }


def test_the_unit_of_a_stay_serves_only_one_row_of_a_later_step(tmp_path):
    """The setup takes all 3 clamps from 12:00 to 13:00, so Q must be done before it."""
    jobs = Solved(tmp_path, **clamped()).jobs
    assert (jobs["A/P/20"], jobs["B/Q/10"]) == ((day(4, 12), day(4, 14)), (day(4, 11), day(4, 12)))
