"""Steps that need a whole connected network at once. Each runs as one task per part of the plant."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from engine.backends.base import Backend, Columns, Task
from engine.base.queries import Query
from engine.method.nodes import Nodes
from engine.shop.floor import Floor
from engine.shop.reading import Part, ShopRows, part_of, queries_by_node
from engine.shop.rows import PLACED, joined

PartStep = Callable[[Part], Columns | None]
_NETWORK: dict[str, Query] = {"jobs": "parts/part_jobs", "links": "parts/part_links", "dues": "parts/part_dues"}


class Parts:
    def __init__(self, db: Backend, floor: Floor, nodes: Nodes, further_rows: Iterable[str]) -> None:
        """`further_rows` names the optional fields of `ShopRows` that the plant has."""
        self.db = db
        self.floor = floor
        self._part = nodes.part
        self._inputs = _NETWORK | queries_by_node("parts/part_nodes", further_rows)
        self.all = set(nodes.part.values())

    def apply(self, table: str, chosen: Iterable[int], step: PartStep, columns: tuple[str, ...]) -> None:
        """Runs `step` on each chosen part, and keeps these `columns` of all the results as `table`."""
        wanted = set(chosen)
        rows = np.array([(node, part) for node, part in self._part.items() if part in wanted])
        self.db.register("chosen_nodes", {"node": rows[:, 0], "group_key": rows[:, 1]})
        function = partial(_one_by_one, self.floor, step, columns, tuple(self._inputs))
        self.db.apply(table, Task(function, tuple(self._inputs.values()), columns))

    def whole(self) -> Part:
        """Returns all the parts as one shop, which is built in this process."""
        return part_of(self.floor, self.whole_rows())

    def whole_rows(self) -> ShopRows:
        """Returns the rows of all the parts as one group."""
        nodes = np.array(list(self._part))
        self.db.register("chosen_nodes", {"node": nodes, "group_key": np.zeros_like(nodes)})
        return ShopRows(**{name: self.db.fetch(query) for name, query in self._inputs.items()})

    def replan(self, chosen: list[int], step: PartStep) -> bool:
        """Runs `step` on each chosen part. If `step` returns rows, they replace the part's rows in the table placed.

        Returns whether any part got a new plan.
        """
        if not chosen:
            return False
        self.apply("planned", chosen, step, PLACED)
        is_any = bool(self.db.rows("parts/planned_anew", limit=1))
        self.take_planned()
        return is_any

    def take_planned(self) -> None:
        """Copies the places in the table planned into the table placed, and drops the table planned."""
        self.db.create("parts/placed")
        self.db.drop("planned")


def _one_by_one(
    floor: Floor, step: PartStep, columns: tuple[str, ...], names: tuple[str, ...], *inputs: Columns
) -> Columns:
    """Runs `step` on each part, and joins the results. `names` has the field of `ShopRows` for each input."""
    groups = ShopRows(**dict(zip(names, inputs, strict=True))).by_group()
    results = (step(part_of(floor, rows)) for rows in groups)
    return joined((result for result in results if result), columns)
