"""Reads a plant's files into typed tables, and reports every problem with its file, row and column."""

import sys

from loaders.base.notices import Notice
from loaders.base.origin import Origin
from loaders.base.problems import InputError, Problem
from loaders.cells.values import parse_value
from loaders.former_names import FormerNames
from loaders.model.settings import Settings
from loaders.plant import Plant, load

__all__ = ["InputError", "Notice", "Origin", "Plant", "Problem", "Settings", "load", "parse_value"]

sys.meta_path.append(FormerNames())
