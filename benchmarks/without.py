"""Runs a command of engine with one search switched off: `python -m benchmarks.without SEARCH solve ...`."""

import runpy
import sys

from engine.search import improve

if __name__ == "__main__":
    vars(getattr(improve, sys.argv.pop(1)))["criteria"] = ()
    runpy.run_module("engine", run_name="__main__")
