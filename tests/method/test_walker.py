"""The walker judges the solver, so it must itself notice each way to spoil a plan."""

import pytest

from tests.support.plants import Plant, element, job
from tests.support.walker import needlessly_early, violations

PLANT = Plant(
    elements=[element("M", min_idle=3), element("N", equipment_id="X"), element("O", equipment_id="X")],
    jobs=[
        job("a", "M", 2, family="red"),
        job("b", "M", 2, family="blue"),
        job("c", "N", 2, release=6),
        job("d", "O", 2, fixed_start=20),
    ],
    network=[("a", "c", 1)],
    products=[("B", "b", 10), ("C", "c", 14), ("D", "d", 22)],
    setups=[("M", "red", "blue", 1)],
    closures=[(11, 13, None, "N")],
    now=0,
)


def schedule(**changes):
    times = {"a": ("M", None, 5, 7), "b": ("M", 7, 8, 10), "c": ("N", None, 10, 14), "d": ("O", None, 20, 22)}
    columns = ("element_id", "setup_start_at", "start_at", "finish_at", "unit")
    return {name: dict(zip(columns, (*row, 1), strict=False)) for name, row in (times | changes).items()}


def test_a_good_plan_passes():
    assert violations(PLANT, schedule()) == needlessly_early(PLANT, schedule()) == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"e": ("M", None, 0, 1)}, "only one of"),
        ({"a": ("N", None, 5, 7)}, "may not use"),
        ({"a": ("M", None, 5, 7, 2)}, "unit 2"),
        ({"a": ("M", None, -2, 0)}, "before now"),
        ({"a": ("M", None, 4, 6)}, "may not pause"),
        ({"a": ("M", None, 6, 8)}, "b overlaps a"),
        ({"b": ("M", None, 8, 10)}, "needs a changeover"),
        ({"c": ("N", None, 7, 9)}, "too soon"),
        ({"c": ("N", None, 5, 7)}, "release"),
        ({"c": ("N", None, 10, 12)}, "does not finish"),
        ({"c": ("N", None, 9, 13)}, "does not finish"),
        ({"c": ("N", None, 11, 15)}, "closed"),
        ({"c": ("N", None, 19, 21)}, "d overlaps c"),
        ({"d": ("O", None, 19, 21)}, "frozen"),
    ],
)
def test_a_spoilt_plan_is_caught(changes, words):
    assert words in "\n".join(violations(PLANT, schedule(**changes)))


def test_a_job_or_a_run_with_room_to_move_is_caught():
    assert needlessly_early(PLANT, schedule(c=("N", None, 9, 11))) == [["c"]]
    assert needlessly_early(PLANT, schedule(a=("M", None, 4, 6), b=("M", 6, 7, 9))) == [["a", "b"]]
