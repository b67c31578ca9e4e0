"""Reads the values that a user gives to a scenario as cells of the plant, and checks them against the plant."""

from datetime import datetime
from decimal import Decimal
from functools import cache
from itertools import count
from typing import Any

from engine.scenario.workbench import Workbench
from loaders import InputError, Problem, parse_value
from loaders.base.names import shown, suggestion
from loaders.cells.present import resolved
from loaders.schema import YEARS, Type

_WHERE_NAMED = {"item": "an item_id of routings, bom, items or stock", "element": "an element_id of elements"}


class Arguments:
    """Each method that reads a value raises InputError if the value is wrong.

    `place` names the argument in the error.
    """

    def __init__(self, bench: Workbench) -> None:
        self._bench = bench
        self._names = cache(lambda kind: [row["name"] for row in bench.stored_rows("scenario/names", kind=kind)])

    def known(self, kind: str, given: object) -> str:
        """Returns the given id, if the plant has an item or an element with that id. `kind` says which of the two."""
        name = str(given).strip()
        if name not in self._names(kind):
            hint = suggestion(name, self._names(kind)) or f" Give {_WHERE_NAMED[kind]}."
            raise InputError(f"The plant has no {kind} {shown(name)}.{hint}")
        return name

    def free_order_id(self, also_taken: list[str]) -> str:
        """Returns the first of NEW-1, NEW-2 and so on that is neither an order of the plant nor in `also_taken`."""
        taken = {*self._names("order"), *also_taken}
        names = (f"NEW-{number}" for number in count(1))
        return next(name for name in names if name not in taken)

    def quantity(self, place: str, given: object) -> Decimal:
        quantity = self.parsed(place, Type.QUANTITY, given)
        if not quantity:
            raise InputError(Problem("Give a quantity above zero.", place))
        return Decimal(f"{quantity.normalize():f}")

    def due(self, given: object) -> Decimal | datetime:
        """Reads a due date. A date with no time of day takes the setting due_time, as it does in the table orders."""
        moment = self.parsed("due", Type.MOMENT, given)
        due_time = self._bench.clock.settings.due_time
        if due_time and self.parsed("due", Type.UNTIL, given) != moment:
            return self.parsed("due", Type.MOMENT, f"{moment:%Y-%m-%d} {due_time}")
        return moment

    def span_of_time(self, from_at: object, to_at: object) -> tuple[Any, Any]:
        """Reads the start and the end of a span of time, and returns them in that order."""
        since = self.parsed("from_at", Type.MOMENT, from_at)
        until = self.parsed("to_at", Type.UNTIL, to_at)
        if until <= since:
            raise InputError(Problem(f"{shown(to_at)} is not after from_at. Give a later time.", "to_at"))
        return since, until

    def parsed(self, place: str, type: Type, given: Any) -> Any:
        """Reads the given value as a cell of this type."""
        settings = self._bench.clock.settings
        if isinstance(given, datetime) and type in (Type.MOMENT, Type.UNTIL) and _needs_no_reading(given, self._bench):
            return given
        try:
            return parse_value(self._bench.con, type, resolved(given, settings), settings)
        except InputError as error:
            raise InputError(Problem(each.message, place) for each in error.problems) from None


def _needs_no_reading(moment: datetime, bench: Workbench) -> bool:
    """Whether the datetime can be used as it is. Parsing a value takes a tenth as long as a whole what-if."""
    settings = bench.clock.settings
    is_of_the_plants_kind = settings.dated and bool(moment.tzinfo) == bool(settings.timezone)
    return is_of_the_plants_kind and not moment.microsecond and min(YEARS) <= moment.year <= max(YEARS)
