"""The max_lags, the stays and the crews of a solved plan. Jobs are named by their keys."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple


class Tether(NamedTuple):
    earlier_key: int
    later_key: int
    max_lag: int


class Stay(NamedTuple):
    element_id: str
    until_job: str
    until: int


class CrewSize(NamedTuple):
    element_id: str
    size: int
    hours_key: int
    leaves_out_shifts: bool


class ProcessRules:
    """Reads each kind of rule when it is first needed. `rows(NAME)` runs the query sql/answers/explain_NAME.sql."""

    def __init__(self, rows: Callable[[str], list[tuple[Any, ...]]]) -> None:
        self._rows = rows

    @cached_property
    def tethers(self) -> dict[int, list[Tether]]:
        """The links with a max_lag, by job. Each link is listed under both of its jobs."""
        found = defaultdict(list)
        for tether in map(Tether._make, self._rows("max_lags")):
            found[tether.earlier_key].append(tether)
            found[tether.later_key].append(tether)
        return dict(found)

    @cached_property
    def stays(self) -> dict[int, list[Stay]]:
        found = defaultdict(list)
        for key, *stay in self._rows("stays"):
            found[key].append(Stay._make(stay))
        return dict(found)

    @cached_property
    def crew_sizes(self) -> dict[int, list[CrewSize]]:
        found = defaultdict(list)
        for key, *crew_size in self._rows("crews"):
            found[key].append(CrewSize._make(crew_size))
        return dict(found)
