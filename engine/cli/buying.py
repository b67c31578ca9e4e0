"""What `engine solve` tells the buyer: the purchases and receipts that make orders late."""

from typing import TYPE_CHECKING, Any

import duckdb

from engine.base.wording import number, rough_moment, rough_span, some_of
from engine.cli.screen import Listing, Piece
from engine.cli.stored import first_rows
from loaders import Settings

if TYPE_CHECKING:
    from engine import Plan

_NAMED = 3


def troubles(plan: "Plan", limit: int) -> list[Piece]:
    """Returns the lists of the overdue purchases and of the receipts to expedite, each with at most `limit` rows."""
    try:
        purchases, receipts = (first_rows(plan, query, limit) for query in ("overdue_purchases", "late_receipts"))
    except duckdb.CatalogException:  # Only a plant given as orders has purchases and receipts.
        return []
    return [
        _purchases(purchases, plan.settings) if purchases else [],
        _receipts(receipts, plan.settings) if receipts else [],
    ]


def _purchases(found: list[tuple[Any, ...]], settings: Settings) -> Listing:
    header = ("item", "quantity", "overdue by", "now order by", "arrives")
    rows = [
        (item, number(quantity), rough_span(by, settings), rough_moment(order), rough_moment(arrival))
        for item, quantity, order, arrival, by, _ in found
    ]
    title = "Overdue purchases, which should already have been ordered"
    return Listing(title, header, rows, found[0][-1], _in_brief("Overdue purchases", found), importance=6)


def _receipts(found: list[tuple[Any, ...]], settings: Settings) -> Listing:
    header = ("item", "quantity", "expected", "needed")
    rows = [
        (item, number(amount), rough_moment(arrival), rough_moment(need)) for item, amount, arrival, need, _ in found
    ]
    other_way = "Or set receipt_wait in plant.toml, to buy or make anew where that is sooner."
    footnote = other_way if settings.receipt_wait is None else None
    title = "Receipts to expedite"
    return Listing(title, header, rows, found[0][-1], _in_brief(title, found), importance=5, footnote=footnote)


def _in_brief(title: str, found: list[tuple[Any, ...]]) -> str:
    """Returns the one line that may stand for a list.

    Each row of `found` starts with its item, and ends with the number of rows in the whole list.
    """
    items = list(dict.fromkeys(row[0] for row in found))[:_NAMED]
    return f"{title}: {found[0][-1]:,}, first {some_of(items, _NAMED)}. The view actions lists them."
