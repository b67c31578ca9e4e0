"""A first start that no plan of a part can beat."""

from itertools import accumulate

import numpy as np

from engine.kernels.jit import filled
from engine.search.bound import least_finish
from engine.search.plain import Plain, keeps_one_calendar
from engine.shop.board import Board
from engine.shop.work import Work


def first_start_bound(work: Work, lateness: int) -> int:
    """A first start that no plan with at most this total lateness can beat."""
    views = [Plain(work, work.due + lateness, each) for each in {False, keeps_one_calendar(work)}]
    bounds = [int(work.fixed_at.min()), *(view.start_of(least_finish(view.shop)) for view in views)]
    if work.floor.hours[work.element].any():
        bounds.append(int(Board(work, dues=work.due + lateness).with_no_waiting().start.min()))
    return min(*bounds, _start_within(work, lateness)) if lateness else min(bounds)


def _start_within(work: Work, lateness: int) -> int:
    """With a later first start, the longest paths alone would make the most pressing products later than this."""
    priors, duration = work.links.turned, work.least_duration
    path = priors.most_ahead(filled(work.size), duration[priors.target] + priors.lag) + duration
    latest = np.sort(work.due - path[work.due_job]).tolist()
    return min((lateness + total) // count for count, total in enumerate(accumulate(latest), 1))
