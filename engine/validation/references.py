"""Ids that a table defines, and the columns of other tables that refer to them."""

from typing import NamedTuple

from engine.base.queries import SqlName
from engine.validation.rule import InputRule


class Referred(NamedTuple):
    """The ids that the column `key` of `table` defines.

    The query `names` lists the ids, so that the right id can be suggested for a misspelt one. `if_unknown` is the usual
    message for an unknown id.
    """

    table: str
    key: str
    names: str
    if_unknown: str
    is_sought: bool = False  # Whether an unknown id is looked for in the plant's unused files and columns.

    def named_in(self, table: str, column: str, message: str | None = None) -> InputRule:
        """Returns the rule that each value in this column of this table is one of the ids."""
        names = {"referring": table, "reference": column, "referred": self.table, "key": self.key}
        values = tuple((parameter, SqlName(name)) for parameter, name in names.items())
        message = message or self.if_unknown
        defined_in = self.table if self.is_sought else None
        query = "validate/unknown_references"
        return InputRule(query, table, column, message, known=self.names, values=values, defined_in=defined_in)


ELEMENTS = Referred("elements", "element_id", "validate/element_names", "{value} is not in {elements}.", is_sought=True)
JOBS = Referred("jobs", "job_id", "validate/job_names", "{value} is not in {jobs}.")
CALENDARS = Referred(
    "shifts",
    "calendar_id",
    "validate/calendar_names",
    "The calendar {value} has no shift in {shifts}. Add its shifts, or empty this cell.",
)


def unique(table: str, key: str, message: str) -> InputRule:
    """Returns the rule that no two rows of the table have the same value in the column `key`."""
    values = (("referred", SqlName(table)), ("key", SqlName(key)))
    return InputRule("validate/repeated_ids", table, key, message, values=values)
