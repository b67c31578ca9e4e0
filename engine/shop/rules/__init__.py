"""A module for each rule of the shop floor. The placer and the retiming call them."""

from enum import Flag, auto


class Rule(Flag):
    """A shop knows which of these rules it has, and each search declares which rules it handles."""

    ALTERNATIVES = auto()  # Some job has several modes.
    UNITS = auto()  # Some resource has several units.
    LAGS = auto()
    CALENDARS = auto()
    MIXED_HOURS = auto()  # Calendars differ or lags run on the clock, so no one working time can replace the clock.
    CHANGEOVERS = auto()
    CONTINUOUS = auto()  # Some element may not pause.
    PAUSES = auto()  # Some element may pause only for its min_idle or longer.
    FROZEN = auto()
    RELEASES = auto()  # Some job may not start before a given time, such as now.
    RESOURCES = auto()  # Some job holds an operator or a tool.
    OVENS = auto()
    OVERLAP = auto()
    UNBROKEN = auto()  # Some job must fit in one open span.
    TETHERS = auto()  # Some job has a max_lag, or keeps a resource until a later job has finished.


NO_RULE = Rule(0)
EVERY_RULE = ~NO_RULE
