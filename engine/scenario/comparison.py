"""Compares the deliveries of a scenario with those of the stored plan."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple, Self

from engine.base.clock import Clock
from engine.base.queries import SqlName


class ProductStanding(NamedTuple):
    """A row of sql/scenario/sketched_products.sql."""

    finish_at: int
    lateness: int
    total_lateness: Decimal


Standings = Mapping[str, ProductStanding]


def standings(rows: list[dict[str, Any]]) -> Standings:
    """Returns the standing of each product by its id. It removes product_id from the given rows."""
    return {row.pop("product_id"): ProductStanding(**row) for row in rows}


def solved_standings(rows: Callable[..., list[dict[str, Any]]], prefix: str = "") -> Standings:
    """Returns the standing of each product in a whole plan, whose tables have this prefix.

    `rows` is a function that runs a query of `sql/`.
    """
    tables = {name: SqlName(prefix + name) for name in ("deliveries", "products")}
    return standings(rows("scenario/solved_products", **tables))


def total_lateness(products: Standings) -> Decimal:
    return sum((each.total_lateness for each in products.values()), Decimal(0))


@dataclass(frozen=True)
class Comparison:
    """Spans are in the plant's time unit. The figures named `previous_` are those of the stored plan."""

    total_lateness: Decimal
    previous_total_lateness: Decimal
    lateness_saved: Decimal  # Below 0 if the scenario has more lateness.
    late_products: int
    previous_late_products: int
    # The products whose lateness differs, the largest change first, as in product_changes.
    products: list[dict[str, Any]]
    warnings: list[str]  # The warnings on pins that are not kept, and on overtime that has no effect.

    @classmethod
    def of(cls, stored: Standings, sketched: Standings, clock: Clock, warnings: list[str]) -> Self:
        names = sorted(stored.keys() | sketched.keys())
        rows = [_row(name, stored.get(name), sketched.get(name), clock) for name in names]
        changed = [row for row in rows if row["change"] != "same"]
        changed.sort(key=lambda row: -abs((row["lateness"] or 0) - (row["previous_lateness"] or 0)))
        return cls(
            total_lateness=total_lateness(sketched),
            previous_total_lateness=total_lateness(stored),
            lateness_saved=total_lateness(stored) - total_lateness(sketched),
            late_products=sum(each.lateness > 0 for each in sketched.values()),
            previous_late_products=sum(each.lateness > 0 for each in stored.values()),
            products=changed,
            warnings=warnings,
        )


def _row(name: str, old: ProductStanding | None, new: ProductStanding | None, clock: Clock) -> dict[str, Any]:
    return {
        "product_id": name,
        "change": _change(old, new),
        "previous_finish_at": old and clock.moment(old.finish_at),
        "finish_at": new and clock.moment(new.finish_at),
        "previous_lateness": old and clock.span(old.lateness),
        "lateness": new and clock.span(new.lateness),
    }


def _change(old: ProductStanding | None, new: ProductStanding | None) -> str:
    """Returns the word for how a product has changed. `old` or `new` is None if that plan lacks the product."""
    if old is None or new is None:
        return "gone" if old else "new"
    if new.total_lateness == old.total_lateness:
        return "same"
    if new.total_lateness > old.total_lateness:
        return "more late" if old.lateness else "newly late"
    return "less late" if new.lateness else "recovered"
