"""The plan file: written whole or not at all, and opened read-only."""

from engine.store.draft import Draft
from engine.store.reading import attach_plan, open_plan, open_tables, record_of, settings_of
from engine.store.views import create_views

__all__ = ["Draft", "attach_plan", "create_views", "open_plan", "open_tables", "record_of", "settings_of"]
