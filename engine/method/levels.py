"""The order of the backward pass: levels of elements, counted from the products backward.

Level l is stage 2l + 1. The even stages hold the free jobs in between.
"""

from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from engine.backends.base import Backend
from engine.kernels.jit import Ints, filled
from engine.method import free_jobs
from engine.method.nodes import Nodes, Pair, is_free, loops, pairs
from engine.shop.floor import Floor

TABLES = ("node_stages", "staged_jobs", "staged_links")


class Stage(NamedTuple):
    number: int
    lines: Ints  # The elements that SQL plans.
    has_cells: bool


def make_stages(db: Backend, floor: Floor, nodes: Nodes) -> list[Stage]:
    """Makes the tables staged_jobs and staged_links."""
    graph = nx.DiGraph(pair for pair in nodes.links if not any(map(is_free, pair)))
    graph.add_nodes_from(nodes.shared)
    has_free_links = len(graph.edges) < len(nodes.links)
    if has_free_links and nodes.shared:
        db.apply("bridges", free_jobs.BRIDGES)
        graph.add_edges_from(pairs(db.fetch("levels/node_bridges")))
    in_cells = _form_cells(graph, floor, nodes)

    stage, cell = filled(2 * len(floor)), filled(2 * len(floor), -1)
    cell[1::2] = [nodes.part.get(node, -1) for node in range(1, len(cell), 2)]
    merged = nx.condensation(graph)
    for level, generation in enumerate(nx.topological_generations(merged.reverse(copy=False))):
        for members in (list(merged.nodes[each]["members"]) for each in generation):
            stage[members], cell[members] = 2 * level + 1, min(members) if members[0] in in_cells else -1

    used = np.array(nodes.all)
    db.register("node_stages", {"node": used, "stage": stage[used], "cell": cell[used]})
    if has_free_links:
        db.apply("free_stages", free_jobs.stages(stage, cell))
    else:
        db.register("free_stages", dict.fromkeys(("job_key", "stage", "cell"), filled(0)))
    for name in ("levels/staged_jobs", "levels/staged_links"):
        db.create(name)
    lines = used[cell[used] < 0]
    found = db.rows("levels/stages")
    return [Stage(row["stage"], lines[stage[lines] == row["stage"]] // 2, row["cell_jobs"] > 0) for row in found]


def _form_cells(graph: nx.DiGraph, floor: Floor, nodes: Nodes) -> set[int]:
    """Ties the nodes of each cell into one loop of the graph, and returns all these nodes.

    Equipment with one element in a cell is in it whole, since only one kernel can hand out its time.
    """
    node, loads = nodes.loads["node"], nodes.loads
    has_changeovers = floor.has_setups[node // 2] & (loads["family_jobs"] > 0)
    is_special = (floor.units[node // 2] > 1) | has_changeovers | (loads["frozen_jobs"] > 0)
    ties: list[Pair] = [(each, each) for each in node[is_special].tolist() if not is_free(each)] + nodes.choices
    loose = nodes.equipment
    while True:
        graph.add_edges_from([*ties, *(pair[::-1] for pair in ties)])
        in_cells = set().union(*loops(graph))
        ties = [pair for members in loose if in_cells.intersection(members) for pair in pairwise(members)]
        loose = [members for members in loose if in_cells.isdisjoint(members)]
        if not ties:
            return in_cells
