"""A shop with no calendars, changeovers, pause rules or frozen jobs: what the tabu search and the bound work on."""

from typing import NamedTuple

from engine.kernels.jit import Ints


class PlainShop(NamedTuple):
    """Jobs 0..n-1 in an acyclic network, to be finished as early as can be.

    The planner hands over its problem with time reversed, so `release` is minus a due date and the last finish is
    minus the first start. A `*_from` array has n + 1 entries: job j owns the rows from `[j]` up to `[j + 1]`.
    """

    release: Ints  # The earliest start, of any sign; -NEVER for a job that only its predecessors hold back.
    next_from: Ints
    next_job: Ints
    next_lag: Ints
    prior_from: Ints
    prior_job: Ints
    prior_lag: Ints
    option_from: Ints  # Each job has at least one option.
    option_pool: Ints  # The pool of identical units that the option needs one of; -1 if it takes no capacity.
    option_duration: Ints  # Above zero wherever the pool is not -1.
    unit_from: Ints  # Pool p owns the units from `[p]` up to `[p + 1]`.


class PlainPlan(NamedTuple):
    """Where and when each job runs."""

    option: Ints  # A row of the shop's option arrays.
    unit: Ints  # A unit of that option's pool, or -1.
    begin: Ints
