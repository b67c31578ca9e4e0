"""Verifies a schedule against its inputs, in SQL that shares nothing with the solver but the time macros."""

from engine.check.rules import violations
from engine.check.violation import Violation

__all__ = ["Violation", "violations"]
