"""Free jobs belong to no level. They pass precedence on between shared elements, and are planned between levels."""

from functools import partial

import numpy as np

from engine.backends.base import Columns, Task
from engine.base.clock import NEVER
from engine.kernels.arrays import Ints, Numbering, filled, least_by
from engine.method.nodes import is_free
from engine.shop.network import Network
from engine.shop.rows import joined

_BITS = 62  # Nodes followed in one walk.


class _Links:
    """The links that touch a free job: those into one from a shared job, those between two, and those out of one."""

    def __init__(self, links: Columns) -> None:
        from_free = is_free(links["from_node"])
        to_free = is_free(links["to_node"])
        self.jobs = jobs = Numbering(links["from_key"][from_free], links["to_key"][to_free])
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
    """Which shared node leads to which through free jobs alone."""
    links = _Links(rows)
    found = []
    sources = Numbering(links.from_node)
    targets = Numbering(links.to_node)
    source = sources(links.from_node)
    target = targets(links.to_node)
    for first in range(0, len(targets) if len(sources) else 0, _BITS):
        bits = filled(len(links.jobs))
        reached = filled(len(sources))
        chosen = target // _BITS == first // _BITS
        np.bitwise_or.at(bits, links.left[chosen], 1 << (target[chosen] - first))
        np.bitwise_or.at(reached, source, links.network.bits_ahead(bits)[links.entered])
        node, bit = np.nonzero(reached[:, None] >> np.arange(_BITS) & 1)
        found.append({"from_node": sources.keys[node], "to_node": targets.keys[first + bit]})
    return joined(found, BRIDGES.columns)


def _stages(stage: Ints, cell: Ints, rows: Columns) -> Columns:
    """A free job comes just after the last shared stage that it leads to, unless it lies inside that stage's cell."""
    links = _Links(rows)
    width = len(stage) + 1
    size = len(links.jobs)
    ahead = links.network.most_ahead(-least_by(size, links.left, -stage[links.to_node], 1))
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
    """`stage` and `cell` are by node."""
    return Task(partial(_stages, stage, cell), ("levels/free_links",), ("job_key", "stage", "cell"))
