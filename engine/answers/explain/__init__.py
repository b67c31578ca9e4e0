"""Why a job or a product has its dates."""

from engine.answers.explain.explanation import Explanation, explain

__all__ = ["Explanation", "explain"]
