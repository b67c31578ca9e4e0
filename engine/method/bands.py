"""A band is a set of stages that share one round of queries: one stage with many jobs, or thin stages in a row."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine.base.queries import Value
from engine.kernels.arrays import Ints
from engine.method.levels import Stage
from engine.method.parameters import BANDS


class Band(NamedTuple):
    stages: list[Stage]  # From the products backward.
    is_thin: bool

    @property
    def lines(self) -> Ints:
        """Returns the band's elements that the paper's steps plan. They are in no cell."""
        return np.concatenate([stage.lines for stage in self.stages])

    @property
    def has_cells(self) -> bool:
        return any(stage.has_cells for stage in self.stages)

    @property
    def values(self) -> dict[str, Value]:
        """Returns the parameters by which a query finds the band."""
        return {"first_stage": self.stages[0].number, "last_stage": self.stages[-1].number, "is_thin": self.is_thin}


def bands_of(stages: Iterable[Stage]) -> list[Band]:
    """Groups the stages into bands, and keeps their order."""
    bands: list[Band] = []
    room = 0  # How many more jobs the last band can take.
    for stage in stages:
        is_thin = stage.jobs <= BANDS.thin
        if not is_thin or stage.jobs > room:
            bands.append(Band([], is_thin))
            room = BANDS.most_jobs if is_thin else 0
        bands[-1].stages.append(stage)
        room -= stage.jobs
    return bands
