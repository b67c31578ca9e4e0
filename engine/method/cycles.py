"""Cycles among the jobs. Each lies within one loop of nodes, so a plant with no such loop needs no search."""

import numpy as np

from engine.backends.base import Backend, Columns, Task
from engine.kernels.arrays import Numbering
from engine.method.nodes import Nodes
from engine.shop.network import Network
from engine.shop.rows import joined
from loaders.base.problems import SHOWN_PER_KIND

_SHOWN = 12  # Jobs of one cycle.
_COLUMNS = ("job_key", "place", "group_key", "length")


def cycles(db: Backend, nodes: Nodes) -> list[tuple[int, list[int]]]:
    """The first cycles of each loop: the length of each, and its first jobs in the order of their links."""
    looped = [(node, key) for key, loop in enumerate(nodes.loops) for node in loop]
    if not looped:
        return []
    db.register("looped_nodes", dict(zip(("node", "loop_key"), np.array(looped).T, strict=True)))
    db.apply("cycle_jobs", Task(_find, ("levels/looped_links",), _COLUMNS))
    found: dict[int, tuple[int, list[int]]] = {}
    for row in db.rows("levels/cycles"):
        found.setdefault(row["group_key"], (row["length"], []))[1].append(row["job_key"])
    db.drop("looped_nodes", "cycle_jobs")
    return list(found.values())


def _find(links: Columns) -> Columns:
    """Each cycle found loses its first link, so that the next one shows."""
    number = Numbering(links["from_key"], links["to_key"])
    source = number(links["from_key"])
    target = number(links["to_key"])
    found = []
    for group in np.unique(links["group_key"][Network(len(number), source, target).stuck()[target]]):
        mine = links["group_key"] == group
        network = Network(len(number), source[mine], target[mine])
        for count in range(SHOWN_PER_KIND):
            if not (is_stuck := network.stuck()).any():
                break
            cycle = np.array(network.cycle_before(int(np.argmax(is_stuck))))
            cycle = np.roll(cycle, -np.argmin(cycle))
            network = network.only((network.source != cycle[0]) | (network.target != cycle[1 % len(cycle)]))
            rows = np.broadcast_arrays(
                number.keys[cycle], np.arange(len(cycle)), group * SHOWN_PER_KIND + count, len(cycle)
            )
            found.append({name: column[:_SHOWN] for name, column in zip(_COLUMNS, rows, strict=True)})
    return joined(found, _COLUMNS)
