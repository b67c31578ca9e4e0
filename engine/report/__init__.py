"""The plan as one web page that needs no network."""

from engine.report.writing import Report, write_report

__all__ = ["Report", "write_report"]
