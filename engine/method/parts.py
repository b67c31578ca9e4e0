"""Steps that need a whole connected network at once. Each runs as one task per part of the plant."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from engine.backends.base import Backend, Columns, Task
from engine.method.nodes import Nodes
from engine.shop.floor import Floor
from engine.shop.model import Shop
from engine.shop.reading import ShopRows, schedule_of, shop_of
from engine.shop.rows import PLACED, joined
from engine.shop.schedule import Schedule

Step = Callable[[Shop, Schedule], Columns | None]  # Gets a part with its present schedule.
_INPUTS = ("parts/part_jobs", "parts/part_links", "parts/part_options", "parts/part_dues")


class Parts:
    def __init__(self, db: Backend, floor: Floor, nodes: Nodes) -> None:
        self.db, self._floor, self._part = db, floor, nodes.part
        self.all = set(nodes.part.values())

    def apply(self, table: str, chosen: Iterable[int], step: Step, columns: tuple[str, ...]) -> None:
        """Keeps the rows that `step` gives for each chosen part."""
        wanted = set(chosen)
        rows = np.array([(node, part) for node, part in self._part.items() if part in wanted])
        self.db.register("chosen_nodes", {"node": rows[:, 0], "group_key": rows[:, 1]})
        self.db.apply(table, Task(partial(_one_by_one, self._floor, step, columns), _INPUTS, columns))

    def whole(self) -> tuple[Shop, Schedule]:
        """All the parts as one shop, in this process, with its present schedule."""
        self.db.register("chosen_nodes", {"node": (nodes := np.array(list(self._part))), "group_key": 0 * nodes})
        rows = ShopRows(*map(self.db.fetch, _INPUTS))
        return (shop := shop_of(self._floor, rows)), schedule_of(shop, rows.jobs)

    def replan(self, chosen: list[int], step: Step) -> None:
        """Replaces the plan of each chosen part for which `step` gives one."""
        if chosen:
            self.apply("planned", chosen, step, PLACED)
            self.take_planned()

    def take_planned(self) -> None:
        """Moves the jobs of the table planned to their new places."""
        self.db.create("parts/placed")
        self.db.drop("planned")


def _one_by_one(floor: Floor, step: Step, columns: tuple[str, ...], *inputs: Columns) -> Columns:
    shops = ((shop_of(floor, rows), rows.jobs) for rows in ShopRows(*inputs).by_group())
    return joined(filter(None, (step(shop, schedule_of(shop, jobs)) for shop, jobs in shops)), columns)
