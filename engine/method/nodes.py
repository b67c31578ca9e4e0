"""The graph of the elements.

Each element has two nodes. For the element with the key k, node 2k has its shared jobs, and node 2k + 1 its free jobs.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from engine.backends.base import Backend, Columns
from engine.base import graphs
from engine.kernels.arrays import Ints, filled
from engine.method.keys import Census
from engine.shop.floor import Floor

Pair = tuple[int, int]
Keys = TypeVar("Keys", int, Ints)
_NODES_PER_ELEMENT = 2


class Nodes:
    """The nodes that the plant uses, with their links, ties and parts. Creating this object makes the table node_parts.

    A part is a set of nodes that nothing ties to any node outside the set.
    """

    def __init__(self, db: Backend, floor: Floor, census: Census) -> None:
        self.loads = db.fetch("levels/node_loads")
        self.ties = pairs(db.fetch("levels/node_choices"))  # Pairs of nodes that one kernel must plan together.
        self.held = filled(0)  # The elements that jobs hold as further resources.
        if census.demands:
            demands = db.fetch("levels/node_demands")
            self.ties = self.ties + pairs(demands)
            self.held = np.unique(demands["element_key"])
        if census.overlapping_links:
            self.ties += pairs(db.fetch("levels/node_overlaps"))
        if census.tethers:
            self.ties += pairs(db.fetch("levels/node_tethers"))
        self.all = sorted({*self.loads["node"].tolist(), *(node for _, node in self.ties)})
        self.shared = [node for node in self.all if not is_free(node)]
        self.equipment = list(self._on_one_equipment(floor))
        self.graph = graphs.DiGraph()
        self.graph.add_nodes_from(self.all)
        self.graph.add_edges_from(pairs(db.fetch("levels/node_links")))
        self.loops = list(loops(self.graph))
        ties = graphs.Graph([*self.ties, *(pair for each in self.equipment for pair in pairwise(each))])
        for linked in graphs.weakly_connected_components(self.graph):
            graphs.add_path(ties, sorted(linked))
        self.part = {node: key for key, part in enumerate(graphs.connected_components(ties)) for node in part}
        db.register("node_parts", {"node": np.array(self.all), "part": np.array([self.part[n] for n in self.all])})

    def _on_one_equipment(self, floor: Floor) -> Iterator[list[int]]:
        """Yields the shared nodes of each piece of equipment that has more than one such node."""
        members = defaultdict(list)
        for node in self.shared:
            members[floor.resource[element_of_node(node)]].append(node)
        return (each for each in members.values() if len(each) > 1)


def is_free(node: Keys) -> Any:
    """Returns whether the node holds free jobs. For an array of nodes, returns an array of flags."""
    return node % _NODES_PER_ELEMENT == 1


def element_of_node(node: Keys) -> Keys:
    return node // _NODES_PER_ELEMENT


def count_nodes(floor: Floor) -> int:
    return _NODES_PER_ELEMENT * len(floor)


def pairs(rows: Columns) -> list[Pair]:
    return list(zip(rows["from_node"].tolist(), rows["to_node"].tolist(), strict=True))


def loops(graph: "graphs.DiGraph") -> Iterator[set[int]]:
    """Yields the nodes of each loop of the graph.

    A loop is a largest set of nodes that all lead to each other. A single node is a loop only if it leads to itself.
    """
    for nodes in graphs.strongly_connected_components(graph):
        if len(nodes) > 1 or graph.has_edge(*nodes, *nodes):
            yield nodes
