"""Joint calendars give the same answers whether they store every span or only some."""

import random

import numpy as np
import pytest

from engine.base.clock import NEVER
from engine.shop.parameters import JointCalendars
from engine.shop.rules import joint_calendars
from engine.shop.rules.calendars import Calendars, begin_at, first_long_span, stretch, worked
from tests.support.random_plants import seeds

HORIZON = 200


def calendars_of(open_ticks):
    """Calendar 0 is always open. Each further one is open in the given ticks, and outside the horizon."""
    rows = []
    for calendar, ticks in enumerate(open_ticks, 1):
        is_open = [True, *(tick in ticks for tick in range(HORIZON)), True]
        edges = [-NEVER, *(tick for tick in range(HORIZON + 1) if is_open[tick] != is_open[tick + 1]), NEVER]
        done = -NEVER
        for open_at, close_at in zip(edges[::2], edges[1::2], strict=True):
            rows.append((calendar, open_at, close_at, done))
            done += close_at - open_at
    return Calendars.of(len(open_ticks) + 1, *np.array(rows).T)


class Rows(list):
    """An array of records, as the helpers of the kernels read it."""

    def __init__(self, spans):
        super().__init__(spans.view(np.recarray))


@pytest.mark.parametrize("stride", [1, 2, 5, 1000])
@pytest.mark.parametrize("seed", seeds(3))
def test_a_joint_calendar_is_open_in_the_ticks_that_all_its_members_share(seed, stride, monkeypatch):
    monkeypatch.setattr(joint_calendars, "JOINT_CALENDARS", JointCalendars(most_spans=1, longest_stride=stride))
    draw = random.Random(seed)
    members = [{tick for tick in range(HORIZON) if draw.random() < 0.85} for _ in range(3)]
    calendars, [joint] = joint_calendars.open_together(calendars_of(members), 1, np.zeros(3, int), np.arange(1, 4))
    shared = set.intersection(*members) | set(range(-30, 0)) | set(range(HORIZON, HORIZON + 30))
    for hours, ticks in ((calendars, shared), (calendars.mirrored(), {-tick - 1 for tick in shared})):
        hours = hours._replace(spans=Rows(hours.spans))
        first = min(ticks)
        for time in range(first, first + HORIZON + 45, 3):
            later = sorted(tick for tick in ticks if tick >= time)
            assert worked(hours, joint, time) - worked(hours, joint, first) == len(ticks) - len(later)
            assert begin_at(hours, joint, worked(hours, joint, time)) == later[0]
            assert stretch(hours, joint, time, 9) == (later[0], later[8] + 1)
            unbroken = next(tick for tick in later if ticks.issuperset(range(tick, tick + 4)))
            assert first_long_span(hours, joint, time, 4) == unbroken
