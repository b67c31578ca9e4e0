"""A tether keeps a later job near an earlier job. It is a `max_lag`, or a stay in a resource such as a tank."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from engine.backends.base import Columns
from engine.base.refusal import Refusal
from engine.kernels.arrays import Flags, Ints, Numbering, filled
from engine.shop.network import Network


class MaxLags(NamedTuple):
    """A row for each pair of jobs with a longest wait."""

    job: Ints
    later: Ints
    most: Ints  # The most clock time that may pass from the finish of `job` to the start of `later`.


class Stays(NamedTuple):
    """A job keeps a resource after its own finish, until some later jobs have finished. A row for each later job.

    The rows of one job and element are one stay, and are adjacent. A stay applies if the job's mode uses the element.
    """

    job: Ints
    later: Ints
    element: Ints
    units: Ints


class Covered(NamedTuple):
    """The jobs that work during a stay, and so use the units that the stay holds. A row for each stay and such job."""

    job: Ints
    stay: Ints  # The stay's first row in `Stays`.


class Tethers(NamedTuple):
    max_lags: MaxLags
    stays: Stays
    covered: Covered

    @property
    def are_any(self) -> bool:
        return len(self.max_lags.job) + len(self.stays.job) > 0

    @property
    def ends(self) -> tuple[Ints, Ints]:
        """Returns the earlier job and the later job of each tether. The max_lags come before the stays."""
        return np.append(self.max_lags.job, self.stays.job), np.append(self.max_lags.later, self.stays.later)

    def with_max_lags(self, are_kept: Flags) -> "Tethers":
        return self._replace(max_lags=MaxLags._make(column[are_kept] for column in self.max_lags))

    def with_stays(self, are_kept: Flags) -> "Tethers":
        """Returns the tethers with only the marked rows of the stays. Mark all the rows of one stay, or none."""
        is_covered = are_kept[self.covered.stay]
        new_row = np.cumsum(are_kept) - 1
        covered = Covered(self.covered.job[is_covered], new_row[self.covered.stay[is_covered]])
        return Tethers(self.max_lags, Stays._make(column[are_kept] for column in self.stays), covered)


_NONE = filled(0)
NO_TETHERS = Tethers(MaxLags(_NONE, _NONE, _NONE), Stays(_NONE, _NONE, _NONE, _NONE), Covered(_NONE, _NONE))


def read_tethers(rows: Columns | None, number: Numbering, links: Network) -> Tethers:
    """Returns the tethers in the rows of sql/shop/tethers.sql. `number` turns the keys of jobs into their numbers."""
    if not rows or not len(rows["job_key"]):
        return NO_TETHERS
    order = np.lexsort((rows["max_lag"], rows["later_key"], rows["element_key"], rows["job_key"]))
    job = number(rows["job_key"][order])
    later = number(rows["later_key"][order])
    element = rows["element_key"][order]
    is_stay = element >= 0
    max_lags = MaxLags(job[~is_stay], later[~is_stay], rows["max_lag"][order][~is_stay])
    stays = Stays(job[is_stay], later[is_stay], element[is_stay], rows["units"][order][is_stay])
    return Tethers(max_lags, stays, _covered(stays, number, links))


def _covered(stays: Stays, number: Numbering, links: Network) -> Covered:
    """Returns the jobs on the paths from each holder to its later jobs. Raises Refusal if there is no such path."""
    if not len(stays.job):
        return NO_TETHERS.covered
    depth = links.turned.most_ahead(filled(links.size), filled(len(links.lag), 1)).tolist()
    first_rows: dict[tuple[int, int], int] = {}
    found: set[tuple[int, int]] = set()
    rows = zip(stays.job.tolist(), stays.later.tolist(), stays.element.tolist(), strict=True)
    for row, (job, later, element) in enumerate(rows):
        between = _on_paths(links, depth, job, later)
        if not between:
            raise Refusal("not later", number.keys[[job, later]], element)
        first_row = first_rows.setdefault((job, element), row)
        found.update((each, first_row) for each in between)
    covered_job, stay = np.array(sorted(found)).T.copy()
    return Covered(covered_job, stay)


def _on_paths(links: Network, depth: list[int], first: int, last: int) -> set[int]:
    """Returns the jobs after `first` that lead to `last`, and `last` itself. With no such path, the set is empty.

    `depth` has a number for each job that rises along every link.
    """
    reached_from: dict[int, list[int]] = defaultdict(list)
    waiting = [first]
    while waiting:
        job = waiting.pop()
        for successor in links.after(job).tolist():
            if successor not in reached_from and depth[successor] < depth[last]:
                waiting.append(successor)
            reached_from[successor].append(job)
    found: set[int] = set()
    waiting = [last] if last in reached_from else []
    while waiting:
        job = waiting.pop()
        if job != first and job not in found:
            found.add(job)
            waiting += reached_from[job]
    return found
