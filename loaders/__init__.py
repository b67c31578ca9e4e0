"""Files in, typed tables out; every problem with its file, row and column."""

from loaders.notices import Notice
from loaders.origin import Origin
from loaders.plant import Plant, load
from loaders.problems import InputError, Problem
from loaders.settings import Settings
from loaders.values import parse_value

__all__ = ["InputError", "Notice", "Origin", "Plant", "Problem", "Settings", "load", "parse_value"]
