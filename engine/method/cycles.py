"""Finds cycles among the jobs. A cycle lies within one loop of nodes, so a plant with no such loop needs no search."""

import numpy as np

from engine.backends.base import Backend, Columns, Task
from engine.kernels.arrays import Numbering
from engine.method.nodes import Nodes
from engine.shop.network import Network
from engine.shop.rows import joined
from loaders.base.problems import SHOWN_PER_KIND

_SHOWN = 12  # The most jobs that are shown of one cycle.
_COLUMNS = ("job_key", "place", "group_key", "length")


def cycles(db: Backend, nodes: Nodes) -> list[tuple[int, list[int]]]:
    """Returns the first few cycles of each loop of nodes.

    Each cycle is a pair: its number of jobs, and the keys of its first jobs in the order of their links.
    """
    looped = [(node, key) for key, loop in enumerate(nodes.loops) for node in loop]
    if not looped:
        return []
    db.register("looped_nodes", dict(zip(("node", "loop_key"), np.array(looped).T, strict=True)))
    db.apply("cycle_jobs", Task(_find, ("levels/looped_links",), _COLUMNS))
    found: dict[int, tuple[int, list[int]]] = {}
    for row in db.rows("levels/cycles"):
        _, job_keys = found.setdefault(row["group_key"], (row["length"], []))
        job_keys.append(row["job_key"])
    db.drop("looped_nodes", "cycle_jobs")
    return list(found.values())


def _find(links: Columns) -> Columns:
    """Returns a row for each shown job of each cycle among these links. Each cycle gets a `group_key` of its own.

    After a cycle is found, its first link is removed, so that the next cycle can be found.
    """
    number = Numbering(links["from_key"], links["to_key"])
    source = number(links["from_key"])
    target = number(links["to_key"])
    found = []
    leads_to_stuck = Network(len(number), source, target).stuck()[target]
    for group in np.unique(links["group_key"][leads_to_stuck]):
        mine = links["group_key"] == group
        network = Network(len(number), source[mine], target[mine])
        for count in range(SHOWN_PER_KIND):
            is_stuck = network.stuck()
            if not is_stuck.any():
                break
            cycle = np.array(network.cycle_before(int(np.argmax(is_stuck))))
            cycle = np.roll(cycle, -np.argmin(cycle))
            second_job = cycle[1 % len(cycle)]  # A cycle of one job leads back to that job.
            network = network.only((network.source != cycle[0]) | (network.target != second_job))
            cycle_key = group * SHOWN_PER_KIND + count
            rows = np.broadcast_arrays(number.keys[cycle], np.arange(len(cycle)), cycle_key, len(cycle))
            found.append({name: column[:_SHOWN] for name, column in zip(_COLUMNS, rows, strict=True)})
    return joined(found, _COLUMNS)
