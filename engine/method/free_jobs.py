"""Free jobs belong to no level. They pass precedence on between shared elements, and are planned between levels."""

from functools import partial

import numpy as np

from engine.backends.base import Columns, Task
from engine.base.clock import NEVER
from engine.kernels.arrays import Ints, Numbering, filled, least_by
from engine.method.nodes import is_free
from engine.shop.network import Network
from engine.shop.rows import joined

_BITS = 62  # How many nodes one walk through the network can follow. Each node takes one bit of an integer.


class _Links:
    """The links that have a free job at one end or at both ends. `jobs` numbers the free jobs.

    `network` has the links between two free jobs. `from_node` and `entered` describe each link from a shared job into a
    free job. `left` and `to_node` describe each link from a free job to a shared job.
    """

    def __init__(self, links: Columns) -> None:
        from_free = is_free(links["from_node"])
        to_free = is_free(links["to_node"])
        jobs = Numbering(links["from_key"][from_free], links["to_key"][to_free])
        self.jobs = jobs
        between = from_free & to_free
        self.network = Network(len(jobs), jobs(links["from_key"][between]), jobs(links["to_key"][between]))
        self.from_node = links["from_node"][~from_free]
        self.entered = jobs(links["to_key"][~from_free])
        self.left = jobs(links["from_key"][~to_free])
        self.to_node = links["to_node"][~to_free]
        self.part = filled(len(jobs))
        self.part[jobs(links["from_key"][from_free])] = links["group_key"][from_free]
        self.part[jobs(links["to_key"][to_free])] = links["group_key"][to_free]


def _bridges(rows: Columns) -> Columns:
    """Returns the pairs of shared nodes in which the first node leads to the second through free jobs alone."""
    links = _Links(rows)
    found = []
    sources = Numbering(links.from_node)
    targets = Numbering(links.to_node)
    source = sources(links.from_node)
    target = targets(links.to_node)
    targets_to_follow = len(targets) if len(sources) else 0
    for first in range(0, targets_to_follow, _BITS):
        bits = filled(len(links.jobs))
        reached = filled(len(sources))
        chosen = target // _BITS == first // _BITS
        np.bitwise_or.at(bits, links.left[chosen], 1 << (target[chosen] - first))
        np.bitwise_or.at(reached, source, links.network.bits_ahead(bits)[links.entered])
        node, bit = np.nonzero((reached[:, None] >> np.arange(_BITS)) & 1)
        found.append({"from_node": sources.keys[node], "to_node": targets.keys[first + bit]})
    return joined(found, BRIDGES.columns)


def _stages(stage: Ints, cell: Ints, rows: Columns) -> Columns:
    """Returns the stage and the cell of each free job that has a link. `stage` and `cell` have a row per node.

    A free job gets the stage just after the last shared stage that the job leads to. But if a job of that shared stage
    also leads to the free job, the free job lies inside a cell, and gets the stage of that cell.
    """
    links = _Links(rows)
    width = len(stage) + 1
    size = len(links.jobs)
    # For each free job, the highest shared stage that it leads to, or -1.
    ahead = links.network.most_ahead(-least_by(size, links.left, -stage[links.to_node], 1))
    # A place is a stage and a cell in one number. `behind` is the least place that leads to each free job.
    place = stage[links.from_node] * width + cell[links.from_node] + 1
    behind = -links.network.turned.most_ahead(-least_by(size, links.entered, place, NEVER))
    is_inside = behind // width == ahead
    return {
        "job_key": links.jobs.keys,
        "stage": np.where(is_inside, ahead, ahead + 1),
        "cell": np.where(is_inside, behind % width - 1, links.part),
    }


BRIDGES = Task(_bridges, ("levels/free_links",), ("from_node", "to_node"))


def stages(stage: Ints, cell: Ints) -> Task:
    """Returns the task that gives the free jobs their stages and cells. `stage` and `cell` have a row per node."""
    return Task(partial(_stages, stage, cell), ("levels/free_links",), ("job_key", "stage", "cell"))
