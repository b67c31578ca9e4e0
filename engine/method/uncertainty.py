"""The settings and columns that say how uncertain the work is."""

from engine.backends.base import Backend
from engine.base.clock import MILLION
from engine.shop.simulation.variation import Uncertainty
from loaders import Settings

_SPREAD = 0.1  # The default of the setting spread.
_REPAIR_HOURS = 3  # The default of the setting repair_time.


def spread_of(settings: Settings) -> float:
    return _SPREAD if settings.spread is None else float(settings.spread)


def read_uncertainty(db: Backend, spread: float) -> Uncertainty:
    """Returns each element's spread and downtime, and the repair time. An element with no spread gets `spread`."""
    clock = db.clock
    settings = db.clock.settings
    shares = {"spread": spread, "downtime": settings.downtime or 0}
    elements = db.fetch("protect/uncertainty", **{name: round(share * MILLION) for name, share in shares.items()})
    repair_time = clock.span_ticks(settings.repair_time) if settings.repair_time else _REPAIR_HOURS * clock.day // 24
    return Uncertainty(elements["spread"] / MILLION, elements["downtime"] / MILLION, repair_time)
