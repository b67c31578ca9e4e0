"""What to change so that fewer orders are late."""

from engine.answers.advise.advice import Advice, advise
from engine.answers.advise.remedies import OvertimeRemedy, ReceiptRemedy, Remedy

__all__ = ["Advice", "OvertimeRemedy", "ReceiptRemedy", "Remedy", "advise"]
