"""How likely a plan is to hold when durations vary."""

from engine.answers.risk.assessment import Risk, risk

__all__ = ["Risk", "risk"]
