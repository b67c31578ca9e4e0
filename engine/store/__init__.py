"""The plan file: written whole or not at all, and opened read-only."""

from engine.store.draft import Draft
from engine.store.reading import open_plan, settings_of
from engine.store.views import create_views

__all__ = ["Draft", "create_views", "open_plan", "settings_of"]
