"""How the catalog describes a table or view."""

from typing import Literal, NamedTuple

from loaders import Settings
from loaders.base.sql_text import identifier
from loaders.schema import Form, Type

# What a result column holds. The SQL type of a time depends on the plant.
ValueKind = Literal[
    "id", "text", "time", "duration", "quantity", "whole number", "number", "yes or no", "day", "date", "local time"
]
_RESULT_TYPES = {
    "local time": "TIMESTAMP",
    "date": "DATE",
    "id": "VARCHAR",
    "text": "VARCHAR",
    "whole number": "BIGINT",
    "yes or no": "BOOLEAN",
}


class StoredColumn(NamedTuple):
    name: str
    holds: str
    comment: str
    since: int = 1  # The format version that introduced the column.
    input_type: Type | None = None  # Only a column of an input table has this.

    def sql_type(self, settings: Settings) -> str:
        loader_type = self.input_type or {"time": Type.MOMENT, "quantity": Type.QUANTITY}.get(self.holds)
        if loader_type:
            return settings.sql_type(loader_type)
        if self.holds == "day":
            return "DATE" if settings.dated else "BIGINT"
        return _RESULT_TYPES.get(self.holds, "DECIMAL(18,6)")


class Relation(NamedTuple):
    kind: Literal["table", "view"]
    name: str
    comment: str
    columns: tuple[StoredColumn, ...]
    since: int = 1  # The format version that introduced the table or view.
    form: Form | None = None  # For a view that only one form of plant has, this is that form.

    def empty_query(self, settings: Settings) -> str:
        """Returns a query that has the columns of this table or view, and no rows."""
        nulls = (f"cast(null as {each.sql_type(settings)}) as {identifier(each.name)}" for each in self.columns)
        return f"select {', '.join(nulls)} limit 0"


def table(name: str, comment: str, *columns: tuple[str, ValueKind, str] | StoredColumn, since: int = 1) -> Relation:
    """Returns the description of a table. Each column is a tuple of its name, what it holds, and its comment.

    A column that is newer than its table is given as `StoredColumn(name, holds, comment, since=2)`.
    """
    return Relation("table", name, comment, tuple(StoredColumn(*each) for each in columns), since)


def view(
    name: str,
    comment: str,
    *columns: tuple[str, ValueKind, str] | StoredColumn,
    since: int = 1,
    form: Form | None = None,
) -> Relation:
    return table(name, comment, *columns, since=since)._replace(kind="view", form=form)
