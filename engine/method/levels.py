"""Finds the order of the backward pass: the levels of the elements, counted from the products backward.

Level n is stage 2n + 1. The stages with even numbers hold the free jobs between the levels.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.backends.base import Backend
from engine.base import graphs
from engine.kernels.arrays import Ints, filled
from engine.method import free_jobs
from engine.method.nodes import Nodes, Pair, count_nodes, element_of_node, is_free, loops, pairs
from engine.shop.floor import Floor

TABLES = ("bridges", "free_stages", "node_stages", "staged_jobs", "staged_links")
NO_CELL = -1


class Stage(NamedTuple):
    number: int
    jobs: int
    lines: Ints  # The elements that the paper's steps plan. They are in no cell.
    has_cells: bool

    @property
    def is_level(self) -> bool:
        """Returns whether the stage is a level. Any other stage holds the free jobs between two levels."""
        return self.number % 2 == 1


def make_stages(db: Backend, floor: Floor, nodes: Nodes) -> list[Stage]:
    """Makes the tables staged_jobs and staged_links, and returns the stages from the products backward.

    This changes `nodes.graph`, which cannot be used again afterwards.
    """
    graph = nodes.graph
    free = [node for node in nodes.all if is_free(node)]
    has_free_links = any(graph.degree[node] for node in free)
    graph.remove_nodes_from(free)
    if has_free_links and nodes.shared:
        db.apply("bridges", free_jobs.BRIDGES)
        graph.add_edges_from(pairs(db.fetch("levels/node_bridges")))
    cells = _form_cells(graph, floor, nodes)

    stage = filled(count_nodes(floor))
    cell = filled(count_nodes(floor), NO_CELL)
    cell[free] = [nodes.part[node] for node in free]
    for first, *others in cells:
        cell[[first, *others]] = first
    # Each cell becomes one node of the graph, under the number of its first node.
    first_of_cell = {node: first for first, *others in cells for node in others}
    merged = graphs.relabel_nodes(graph, first_of_cell, copy=False)
    merged.remove_edges_from([(first, first) for first, *_ in cells])
    for level, generation in enumerate(graphs.topological_generations(merged.reverse(copy=False))):
        stage[generation] = 2 * level + 1
    for first, *others in cells:
        stage[others] = stage[first]

    used = np.array(nodes.all)
    db.register("node_stages", {"node": used, "stage": stage[used], "cell": cell[used]})
    if has_free_links:
        db.apply("free_stages", free_jobs.stages(stage, cell))
    else:
        db.register("free_stages", dict.fromkeys(("job_key", "stage", "cell"), filled(0)))
    for name in ("levels/staged_jobs", "levels/staged_links"):
        db.create(name)
    lines = used[cell[used] == NO_CELL]
    lines = lines[np.argsort(stage[lines], kind="stable")]
    found = db.fetch("levels/stages")
    firsts = np.searchsorted(stage[lines], found["stage"], "left")
    ends = np.searchsorted(stage[lines], found["stage"], "right")
    return [
        Stage(int(number), int(jobs), element_of_node(lines[first:end]), bool(last_cell != NO_CELL))
        for number, jobs, last_cell, first, end in zip(
            found["stage"], found["jobs"], found["last_cell"], firsts, ends, strict=True
        )
    ]


def _form_cells(graph: "graphs.DiGraph", floor: Floor, nodes: Nodes) -> list[list[int]]:
    """Returns the sorted nodes of each cell. Adds edges to the graph, so that the nodes of each cell form one loop.

    If one element of a piece of equipment is in a cell, all its elements are in that cell. The reason is that only one
    kernel can hand out the time of the equipment.
    """
    node = nodes.loads["node"]
    loads = nodes.loads
    element = element_of_node(node)
    has_changeovers = floor.has_changeovers[element] & (loads["family_jobs"] > 0)
    is_special = (floor.units[element] > 1) | has_changeovers | (loads["frozen_jobs"] > 0)
    is_special |= ((floor.batch_capacity > 0) | ~floor.can_pause)[element]
    # A special node is tied to itself, so that it forms a cell even if it is alone.
    ties: list[Pair] = [(each, each) for each in node[is_special].tolist() if not is_free(each)] + nodes.ties
    cells: list[list[int]] = []
    loose = nodes.equipment  # The shared equipment that is in no cell yet.
    while ties or (nodes.loops and not cells):
        graph.add_edges_from([*ties, *(pair[::-1] for pair in ties)])
        cells = [sorted(each) for each in loops(graph)]
        if not cells:
            break
        in_cells = set().union(*cells)
        ties = [pair for members in loose if in_cells.intersection(members) for pair in pairwise(members)]
        loose = [members for members in loose if in_cells.isdisjoint(members)]
    return cells
