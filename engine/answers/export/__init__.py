"""A plan's tables as files for other tools."""

from engine.answers.export.files import export_plan

__all__ = ["export_plan"]
