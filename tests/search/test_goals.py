"""Weights, preferences and the objective changeover, worked by hand and on random plants."""

import random
from itertools import pairwise, permutations

import pytest

from engine.search.parameters import ShortSearch
from tests.support import brute
from tests.support.facts import Facts
from tests.support.figures import checked
from tests.support.plants import Plant, alternative, element, job, product, resource, solve
from tests.support.random_aims import with_aims
from tests.support.random_floors import floor, tiny_floor
from tests.support.random_plants import in_class, may_be_refused, seeds
from tests.support.shops import late_shop


def two_late(**columns_of_b):
    """Both are due at 0. With a first, A is 2 late and B 5. With b first, B is 3 late and A 5."""
    products = [product("A", "a", 0), product("B", "b", 0, **columns_of_b)]
    return Plant(now=0, elements=["M"], jobs=[("a", "M", 2), ("b", "M", 3)], products=products)


@pytest.mark.parametrize(("weight", "lateness"), [(None, (2, 5)), (1.4, (2, 5)), (1.6, (5, 3)), (10**6, (5, 3))])
def test_a_weight_counts_lateness_so_many_times(weight, lateness):
    """With a first the cost is 2 + 5w, and with b first 5 + 3w. They meet at a weight of 1.5."""
    assert checked(two_late(late_weight=weight)).lateness == dict(zip("AB", lateness, strict=True))


def test_no_weight_outweighs_a_priority():
    plant = two_late(late_weight=1000, priority=2)
    plant.products[0]["priority"] = 1
    assert checked(plant).lateness == {"A": 2, "B": 5}


def test_a_product_of_weight_zero_slips_first_but_no_further_than_it_must():
    products = [product("A", "a", 2, late_weight=0), product("B", "b", 3), product("C", "c", 20)]
    plant = Plant(now=0, elements=["M"], jobs=[("a", "M", 2), ("b", "M", 3), ("c", "M", 9)], products=products)
    assert checked(plant).lateness == {"A": 3}


def lathes(count, due, **settings):
    """Each job takes 4 on the new lathe, and 3 on the old one, which is the second choice."""
    names = [f"j{number}" for number in range(count)]
    return Plant(
        elements=["new", "old"],
        jobs=[(name, "new", 4) for name in names],
        alternatives=[alternative(name, "old", 3, preference=2) for name in names],
        products=[(name.upper(), name, due) for name in names],
        **settings,
    )


def on_old(result):
    return sum(row["element_id"] == "old" for row in result.schedule.values())


@pytest.mark.parametrize("options", [{}, {"iterations": 200}, {"iterations": 200, "objective": "earliness"}])
@pytest.mark.parametrize(("now", "later_choices"), [(None, 0), (0, 0), (1, 1), (8, 2)])
def test_a_later_choice_is_used_only_where_it_saves_lateness(now, later_choices, options):
    """Five jobs are due at 20. From 1 on, the new lathe has time for four of them, and from 8 on for three."""
    result = checked(lathes(5, 20, now=now), **options)
    assert (on_old(result), result.lateness) == (later_choices, {})


def test_many_jobs_come_back_to_their_first_choice():
    """The new lathe has time for 290 of the 300 jobs."""
    result = checked(lathes(300, 290 * 4, now=0))
    assert (on_old(result), result.lateness) == (10, {})


@pytest.mark.parametrize(("now", "people"), [(0, {"Ann"}), (1, {"Ann", "Bob"})])
def test_the_second_operator_helps_only_when_the_first_has_no_time(now, people):
    plant = Plant(
        now=now,
        elements=["M", "N", "Ann", "Bob"],
        jobs=[("a", "M", 4), ("b", "N", 4)],
        job_resources=[
            resource(name, person, role="setter", preference=preference)
            for name in "ab"
            for person, preference in (("Bob", 2), ("Ann", 1))
        ],
        products=[("A", "a", 8), ("B", "b", 8)],
    )
    result = checked(plant)
    assert ({row["element_id"] for row in result.holds}, result.lateness) == (people, {})


def test_a_new_job_of_a_replan_takes_its_first_choice(tmp_path):
    solve(lathes(2, 20, now=0), db=tmp_path / "plan.duckdb").plan.close()
    assert on_old(checked(lathes(3, 20, now=0), previous=tmp_path / "plan.duckdb")) == 0


def test_a_replan_takes_a_job_back_once_a_preference_is_given(tmp_path):
    plant = lathes(2, 20, now=0)
    unranked = plant.but(alternatives=[row | {"preference": None} for row in plant.alternatives])
    first = solve(unranked, db=tmp_path / "plan.duckdb")
    assert on_old(first) == 1
    first.plan.close()
    assert on_old(checked(plant, previous=tmp_path / "plan.duckdb")) == 0


def colours(**settings):
    """White and black are due in turn, at 10, 20, 30 and 40. Each takes 1, and a change of colour takes 3."""
    families = {"w1": "W", "b1": "B", "w2": "W", "b2": "B"}
    return Plant(
        elements=["M"],
        jobs=[job(name, "M", 1, family=family) for name, family in families.items()],
        products=[(name.upper(), name, 10 * place) for place, name in enumerate(families, 1)],
        setups=[("M", "W", "B", 3), ("M", "B", "W", 3)],
        **settings,
    )


def starts(result):
    return {name: start for name, (start, _) in result.times.items()}


def test_the_least_changeover_comes_with_the_latest_starts():
    result = checked(colours(), objective="changeover")
    assert starts(result) == {"w1": 9, "w2": 15, "b1": 19, "b2": 39}
    assert (result.summary.total_changeover, result.summary.objective) == (3, "changeover")


def test_the_objective_is_a_setting_that_the_option_overrides():
    assert solve(colours(objective="changeover")).summary.total_changeover == 3
    assert solve(colours(objective="changeover"), objective="first-start").summary.total_changeover == 9


@pytest.mark.parametrize(("max_early", "total"), [(14, 3), (13, 9), (0, 9)])
def test_max_early_limits_how_far_a_job_moves(max_early, total):
    """To go ahead of b1, w2 must start at 15 in place of 29. For b2 to go ahead of w2, b2 would move 14 as well."""
    assert checked(colours(max_early=max_early), objective="changeover").summary.total_changeover == total


def test_no_changeover_is_saved_at_the_price_of_lateness():
    """From 9 on, w1 is just on time, and b1 must follow at once. Only b2 can still go ahead of w2."""
    plant = colours(now=9)
    plant.products[1]["due"] = 14
    result = checked(plant, objective="changeover")
    assert (result.summary.total_changeover, result.lateness) == (6, {})


def test_replans_keep_the_saving_and_do_not_creep_earlier(tmp_path):
    plant = colours(objective="changeover", max_early=14, now=0)
    db = tmp_path / "plan.duckdb"
    solve(plant, db=db).plan.close()
    again = checked(plant.but(now=1), previous=db)
    assert again.summary.total_changeover == 3
    assert {row["change"] for row in again.rows("job_changes")} == {"kept"}


def test_a_replan_that_newly_aims_at_changeovers_saves_them(tmp_path):
    solve(colours(now=0), db=tmp_path / "plan.duckdb").plan.close()
    assert (
        checked(colours(now=0), previous=tmp_path / "plan.duckdb", objective="changeover").summary.total_changeover == 3
    )


@pytest.mark.parametrize("seed", seeds(3))
def test_a_plant_of_the_papers_class_keeps_its_plan(seed):
    assert solve(in_class(seed), objective="changeover").schedule == solve(in_class(seed)).schedule


@pytest.mark.parametrize("seed", [seed for seed in seeds(24) if floor(seed).setups and not may_be_refused(floor(seed))])
def test_saving_changeovers_obeys_every_rule_and_makes_nothing_later(seed):
    plant = with_aims(floor(seed), seed).but(max_early=600 if seed % 3 else 10)
    usual, saving = checked(plant), checked(plant, objective="changeover")
    assert saving.summary.total_changeover <= usual.summary.total_changeover
    assert all(late <= usual.lateness[name] for name, late in saving.lateness.items())
    clock = Facts(plant).clock
    moved = [clock.moment(starts(usual)[name]) - clock.moment(start) for name, start in starts(saving).items()]
    assert max(moved) <= clock.span(int(plant.settings["max_early"]))


@pytest.mark.parametrize("seed", [seed for seed in seeds(12) if not may_be_refused(tiny_floor(seed).but(now=22))])
def test_a_tiny_plant_reaches_the_least_weighted_lateness(seed):
    plant = with_aims(tiny_floor(seed), seed).but(now=22)
    lateness, _ = brute.score(plant, checked(plant, iterations=1000).schedule, "earliness")
    assert lateness == brute.optimum(plant)["earliness"][0]


@pytest.mark.parametrize("seed", seeds(3))
def test_a_small_line_gets_the_least_changeover_with_no_improve(seed):
    """With ample time, that is the shortest path through the families."""
    rng, names = random.Random(seed), "abcdefg"
    setups = {(one, other): rng.randint(1, 40) for one in names for other in names if one != other}
    plant = Plant(
        elements=["M"],
        jobs=[job(name, "M", 1, family=name) for name in names],
        products=[(name.upper(), name, rng.randint(0, 500)) for name in names],
        setups=[("M", *pair, duration) for pair, duration in setups.items()],
    )
    least = min(sum(setups[pair] for pair in pairwise(order)) for order in permutations(names))
    assert checked(plant, objective="changeover").summary.total_changeover == least


def test_a_setter_who_is_never_short_costs_next_to_nothing():
    plant = late_shop(1, 60)
    staffed = plant.but(elements=[*plant.elements, "setter"], job_resources=[(plant.jobs[0]["job_id"], "setter")])
    assert checked(staffed).summary.total_lateness <= solve(plant).summary.total_lateness * 102 / 100


@pytest.mark.parametrize("seed", seeds(4))
def test_an_oven_is_never_behind_first_fit(seed):
    rng = random.Random(seed)
    jobs = sorted(zip(rng.sample(range(1, 400), 150), rng.choices(range(1, 20), k=150), strict=True), reverse=True)
    loads = []
    for duration, size in jobs:
        load = next((each for each in loads if each["size"] + size <= 20), None)
        if load is None:
            loads.append(load := {"duration": duration, "size": 0})
        load["size"] += size
    plant = Plant(
        elements=[element("oven", batch_capacity=20)],
        jobs=[job(f"j{duration}", "oven", duration, size=size) for duration, size in jobs],
        products=[("P", f"j{duration}", 0) for duration, _ in jobs],
    )
    assert -checked(plant).summary.first_start <= sum(load["duration"] for load in loads)


def test_a_rush_order_does_not_cost_the_others_their_good_order(monkeypatch):
    """RUSH is on time only if M waits for it until 1. A dispatch rule never waits, and would start a job of 2 at once.

    After RUSH, the short jobs should end at 4 and 6, and the long job at 26, although the long job is due first.
    """
    only_rules = ShortSearch(most_jobs=0, most_jobs_to_tighten=0)
    monkeypatch.setattr("engine.search.repair.SHORT_SEARCH", only_rules)
    plant = Plant(
        now=0,
        elements=["saw", "M"],
        jobs=[("cut", "saw", 1), ("rush", "M", 1), ("long", "M", 20), ("a", "M", 2), ("b", "M", 2)],
        network=[("cut", "rush")],
        products=[product("RUSH", "rush", 2, priority=1), ("LONG", "long", 1), ("A", "a", 2), ("B", "b", 3)],
    )
    summary = checked(plant).summary
    assert (summary.late_products, summary.total_lateness) == (3, (4 + 6 + 26) - (2 + 3 + 1))


def test_a_shop_that_is_too_large_for_annealing_is_still_tightened(monkeypatch):
    def lateness(most_jobs_to_tighten):
        limits = ShortSearch(most_iterations=20, most_jobs=0, most_jobs_to_tighten=most_jobs_to_tighten)
        monkeypatch.setattr("engine.search.repair.SHORT_SEARCH", limits)
        return checked(late_shop(seed=0, orders=120, load=0.95)).summary.total_lateness

    assert lateness(most_jobs_to_tighten=1_000) < lateness(most_jobs_to_tighten=0)
