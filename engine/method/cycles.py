"""Cycles among the jobs. Each lies within one loop of nodes, so a plant with no such loop needs no search."""

import numpy as np

from engine.backends.base import Backend, Columns, Task
from engine.method.nodes import Nodes
from engine.shop.arrays import Numbering
from engine.shop.network import Network
from engine.shop.rows import joined

_SHOWN = 12  # Jobs of one cycle.
_COLUMNS = ("group_key", "length", "place", "job_key")


def cycles(db: Backend, nodes: Nodes) -> list[tuple[int, list[int]]]:
    """One cycle from each loop that has any: its length, and its first jobs in the order of their links."""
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
    number = Numbering(links["from_key"], links["to_key"])
    source, target = number(links["from_key"]), number(links["to_key"])
    network, found = Network(len(number), source, target), []
    is_stuck = network.stuck()[target]
    for group in np.unique(links["group_key"][is_stuck]):
        cycle = network.cycle_before(int(target[is_stuck & (links["group_key"] == group)].min()))
        shown = number.keys[np.roll(cycle, -np.argmin(cycle))[:_SHOWN]]
        places = np.arange(len(shown))
        found.append({"group_key": places * 0 + group, "length": places * 0 + len(cycle), "place": places})
        found[-1]["job_key"] = shown
    return joined(found, _COLUMNS)
