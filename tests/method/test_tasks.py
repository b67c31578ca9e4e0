"""Spark gives a task its groups one at a time, with the rows in any order. Neither may change the plan."""

import numpy as np
import pytest

from engine.backends.duck import Duck
from engine.shop.network import Network
from engine.shop.rows import joined
from tests.support.plants import at, solve
from tests.support.random_aims import with_aims
from tests.support.random_floors import floor
from tests.support.random_plants import may_be_refused, seeds


def behind_schedule(seed):
    return with_aims(floor(seed), seed).but(now=at("Mon 18:00"))


SEEDS = [seed for seed in seeds(24) if seed % 3 and not may_be_refused(behind_schedule(seed))]


def only(columns, rows):
    return {name: column[rows] for name, column in columns.items()}


def apply_as_spark_may(db, table, task, **values):
    rng = np.random.default_rng(0)
    inputs = [db.fetch(query, **values) for query in task.inputs]
    inputs = [only(each, rng.permutation(len(each["group_key"]))) for each in inputs]
    groups = [] if task.needs_all_groups else np.unique(inputs[0]["group_key"])
    calls = [[only(each, each["group_key"] == group) for each in inputs] for group in groups] or [inputs]
    db.register(table, joined((task.function(*call) for call in calls), task.columns))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_and_the_grouping_of_rows_do_not_change_a_repaired_plan(seed, monkeypatch):
    expected = solve(behind_schedule(seed))
    monkeypatch.setattr(Duck, "apply", apply_as_spark_may)
    found = solve(behind_schedule(seed))
    assert (found.schedule, found.holds) == (expected.schedule, expected.holds)


@pytest.mark.parametrize("lags", [[5, 0, 5], [0, 5, 5], [5, 5, 0]])
def test_several_links_between_two_jobs_have_one_order(lags):
    shares = [0, 0, 0]
    shares[lags.index(5)] = 7
    links = Network(2, np.array([0, 0, 0]), np.array([1, 1, 1]), np.array(lags), np.array(shares))
    assert (links.lag.tolist(), links.share.tolist()) == ([0, 5, 5], [0, 0, 7])
