"""A stored plan in memory, on which changes can be tried. `workbench` plans, and `scenario` has the public API."""

from engine.scenario.comparison import Comparison
from engine.scenario.scenario import Scenario, opened

__all__ = ["Comparison", "Scenario", "opened"]
