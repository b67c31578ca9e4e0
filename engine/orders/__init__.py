"""Plants given as an ERP system exports them: orders become jobs, and the schedule becomes lots to make and buy."""

from engine.orders import recipes
from engine.orders.explosion import MADE, TABLES, Purpose, explode, forget_explosion
from engine.orders.lots import LISTS, report
from engine.orders.rules import problems, warnings

__all__ = [
    "LISTS",
    "MADE",
    "TABLES",
    "Purpose",
    "explode",
    "forget_explosion",
    "problems",
    "recipes",
    "report",
    "warnings",
]
