"""A stored plan in memory, on which changes can be tried. `workbench` does the planning, and `scenario` is its face."""

from engine.scenario.comparison import Comparison
from engine.scenario.scenario import Scenario, opened

__all__ = ["Comparison", "Scenario", "opened"]
