"""Lets a program import a module of `loaders` under its name in engine 1.1.0, which had no subfolders here."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_FOLDERS = {
    "base": ("locks", "names", "notices", "origin", "plan_record", "problems", "units", "zones"),
    "model": ("source",),
    "naming": ("headers", "likeness", "matching"),
    "formats": (
        "code_pages",
        "decoding",
        "delimited",
        "relations",
        "sheet_cells",
        "shop_text",
        "workbook",
        "xlsx_survey",
    ),
    "cells": ("conventions", "faults", "plain", "present", "shapes", "spelling", "strays", "tables", "values"),
    "settings": ("sections",),
    "finding": ("contents", "discovery", "opening"),
    "warnings": ("doubts", "readings"),
    "proposal": ("preview", "template"),
}
MOVED = {f"loaders.{name}": f"loaders.{folder}.{name}" for folder, names in _FOLDERS.items() for name in names}
MOVED["loaders.queries"] = "loaders.base.sql_text"


class FormerNames:
    """An import hook that gives the present module when a program imports a former name."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Returns None, so that Python makes an empty module. `exec_module` replaces that module."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
