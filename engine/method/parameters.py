"""The size limits of the single pass. The limits of the search are in `engine/search/parameters.py`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Cells:
    """A cell is a group of elements that is planned in memory."""

    most_jobs_for_first_fit: int = 5_000  # The time to look for room in every load grows as the jobs squared.


@dataclass(frozen=True)
class Bands:
    """These limits change only the speed, and never the plan."""

    thin: int = 2_000  # Up to this many jobs, a stage spends longer on starting its queries than on running them.
    most_jobs: int = 100_000  # The limit for a band of thin stages, because one process holds the band in memory.


@dataclass(frozen=True)
class Results:
    most_jobs_for_bound: int = 20_000  # A larger plant gets the quick bound, unless it is improved.
    jobs_per_slice: int = 3_000_000  # The schedule is written in slices, since that is when memory is scarcest.


CELLS = Cells()
BANDS = Bands()
RESULTS = Results()
