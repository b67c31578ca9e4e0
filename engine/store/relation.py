"""How the catalog describes a table or view."""

from typing import Literal, NamedTuple

# What a result column holds. The SQL type of a time depends on the plant.
Holds = Literal["id", "text", "time", "duration", "quantity", "whole number", "number", "yes or no", "day"]


class Column(NamedTuple):
    name: str
    holds: str
    comment: str


class Relation(NamedTuple):
    kind: Literal["table", "view"]
    name: str
    comment: str
    columns: tuple[Column, ...]


def table(name: str, comment: str, *columns: tuple[str, Holds, str]) -> Relation:
    return Relation("table", name, comment, tuple(map(Column._make, columns)))


def view(name: str, comment: str, *columns: tuple[str, Holds, str]) -> Relation:
    return table(name, comment, *columns)._replace(kind="view")
