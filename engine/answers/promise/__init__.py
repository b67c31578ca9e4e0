"""The earliest date for a new order."""

from engine.answers.promise.promising import Promise, promise

__all__ = ["Promise", "promise"]
