"""What to change so that fewer orders are late."""

from engine.answers.advise.advice import Advice, advise
from engine.answers.advise.remedies import Expediting, OvertimeRemedy, Remedy

__all__ = ["Advice", "Expediting", "OvertimeRemedy", "Remedy", "advise"]
