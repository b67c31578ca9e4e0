"""Every kernel gives the same result compiled and interpreted, under every rule that can reach it.

The plants here are solved with compiled kernels. The first calls of each kernel are also run in the interpreter, on
copies of the arguments, and must return the same and leave the same in every array.
"""

from collections import Counter, defaultdict
from contextlib import suppress

import numpy as np
import pytest

import engine
from engine.kernels import sources
from engine.kernels.interpreter import interpret
from engine.kernels.jit import Kernel
from engine.kernels.layout import Group, arguments_of
from engine.search.evolve.generations import EVOLUTION
from engine.shop import placer
from engine.shop.parameters import JointCalendars
from engine.shop.rules import EVERY_RULE, NO_RULE, Rule
from engine.shop.simulation.in_order import NOT_HANDLED
from engine.shop.tables import ShopTables
from tests.support.plants import Plant, element, solve
from tests.support.random_floors import floor
from tests.support.random_plants import mixed
from tests.support.random_processes import process
from tests.support.shops import job_shop, line, no_wait_line

CALLS_COMPARED = 2  # Of each kernel in each solve, for each set of rules.
# The rules that never reach a kernel, because another kernel takes such shops or the caller takes the rule out.
NEVER_UNDER = {
    "anneal_in_place": Rule.CONTINUOUS | Rule.TETHERS,
    "breed": ~EVOLUTION.handles,
    "first_hopeless": Rule.CONTINUOUS | Rule.PAUSES | Rule.FROZEN | Rule.RELEASES,
    "justify": Rule.TETHERS,
    "place_all": Rule.TETHERS,
    "time_in_order": NOT_HANDLED | Rule.FROZEN | Rule.UNBROKEN,
}
TWO_LINES_ON_ONE_LATHE = Plant(
    elements=[element(name, "continuous", equipment_id="lathe") for name in ("rough", "fine")],
    jobs=[("a", "rough", 3), ("b", "fine", 2)],
    products=[("A", "a", 9), ("B", "b", 9)],
)


class Twins:
    """Runs kernels in both ways, and notes under which rules each was compared."""

    def __init__(self, monkeypatch):
        self.rules = defaultdict(lambda: NO_RULE)
        self.calls = Counter()
        self._shops = {}
        compiled, tabulate = Kernel.compiled, placer.tabulate

        def noting_the_rules(shop, *arguments, **options):
            tables = tabulate(shop, *arguments, **options)
            self._shops[id(tables.successors)] = tables, shop.rules
            return tables

        monkeypatch.setattr(placer, "tabulate", noting_the_rules)
        for way in ("__call__", "compiled"):
            monkeypatch.setattr(Kernel, way, lambda kernel, *arguments: self._run(compiled, kernel, arguments))

    def _run(self, compiled, kernel, arguments):
        name, rules = kernel.function.__name__, self._rules_in(arguments)
        self.calls[name, rules] += 1
        if self.calls[name, rules] > CALLS_COMPARED:
            return compiled(kernel, *arguments)
        pairs = {}
        expected = interpret(kernel.function, copied(arguments, pairs))
        result = compiled(kernel, *arguments)
        assert result == expected, name
        assert all(np.array_equal(given, copy) for given, copy in pairs.values()), name
        self.rules[name] |= rules
        return result

    def _rules_in(self, value):
        if isinstance(value, ShopTables):
            return self._shops[id(value.successors)][1]
        parts = value if isinstance(value, tuple) else ()
        return next(filter(None, map(self._rules_in, parts)), NO_RULE)


def copied(value, pairs):
    """An array that is passed twice is copied once. `pairs` gets each array with its copy."""
    if isinstance(value, np.ndarray):
        return pairs.setdefault(id(value), (value, value.copy()))[1]
    if isinstance(value, tuple):
        parts = [copied(each, pairs) for each in value]
        return type(value)(*parts) if hasattr(value, "_fields") else tuple(parts)
    return value


def takes_a_shop(layout):
    return isinstance(layout, Group) and (layout.kind is ShopTables or any(map(takes_a_shop, layout.fields)))


def solves():
    """Yields plants and options that together bring every rule to every kernel."""
    for plant in (*map(process, (9, 16, 41, 43)), *map(floor, (13, 20, 43, 49)), mixed(45)):
        yield plant, {"iterations": 40, "when_late": "fewest"}
    for plant in map(mixed, (21, 38)):
        yield plant.but(on_time_target="90%"), {}
    for plant in (line(), no_wait_line(), job_shop(1, 5), TWO_LINES_ON_ONE_LATHE):
        yield plant, {"iterations": 10}


def test_every_kernel_gives_the_same_compiled_and_interpreted_under_every_rule(monkeypatch):
    twins = Twins(monkeypatch)
    for plant, options in solves():
        twins.calls.clear()
        with suppress(engine.InputError):  # Kernels also find out that frozen jobs leave no plan.
            solve(plant, threads=1, **options)
    expected = {
        kernel.__name__: EVERY_RULE & ~NEVER_UNDER.get(kernel.__name__, NO_RULE)
        if takes_a_shop(arguments_of(kernel))
        else NO_RULE
        for kernel in sources.every_kernel()
    }
    assert twins.rules == expected


@pytest.mark.parametrize("seed", [2, 4, 7, 15])  # In these plants, calendars are joined.
def test_sparse_calendars_give_the_same_plan_compiled_and_interpreted(seed, monkeypatch):
    usual = solve(floor(seed), iterations=40).schedule
    asked = []
    monkeypatch.setattr(JointCalendars, "stride", lambda _, spans: asked.append(spans) or 7)
    Twins(monkeypatch)
    assert solve(floor(seed), iterations=40, threads=1).schedule == usual
    assert asked
