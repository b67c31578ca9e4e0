"""A production planner that meets every due date and starts work as late as it can.

Only the names in `__all__` are public. Each is imported on first use, so that a command pays only for what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.version import ENGINE_VERSION as __version__

if TYPE_CHECKING:
    from engine.answers.advise import advise
    from engine.answers.diff import compare
    from engine.answers.explain import explain
    from engine.answers.export import export_plan
    from engine.answers.promise import promise
    from engine.answers.risk import risk
    from engine.api import load, solve, verify
    from engine.check import Violation
    from engine.kernels.compiler import compile_kernels
    from engine.plan import Plan
    from engine.report import write_report
    from engine.scenario import Scenario
    from loaders import InputError, Problem

__all__ = [
    "InputError",
    "Plan",
    "Problem",
    "Scenario",
    "Violation",
    "__version__",
    "advise",
    "compare",
    "compile_kernels",
    "explain",
    "export_plan",
    "load",
    "promise",
    "risk",
    "solve",
    "verify",
    "write_report",
]

_HOMES = {
    "engine.answers.advise": ("advise",),
    "engine.answers.diff": ("compare",),
    "engine.answers.explain": ("explain",),
    "engine.answers.export": ("export_plan",),
    "engine.answers.promise": ("promise",),
    "engine.answers.risk": ("risk",),
    "engine.api": ("load", "solve", "verify"),
    "engine.check": ("Violation",),
    "engine.kernels.compiler": ("compile_kernels",),
    "engine.plan": ("Plan",),
    "engine.report": ("write_report",),
    "engine.scenario": ("Scenario",),
    "loaders": ("InputError", "Problem"),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(home), name)
    raise AttributeError(f"module 'engine' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
