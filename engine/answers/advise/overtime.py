"""Finds the overtime that is worth working.

At first the whole shop works on an occasion. Then the hours that save little lateness are taken away.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from math import ceil
from typing import Any, NamedTuple

from engine.answers.advise.occasions import HOUR, occasions
from engine.answers.advise.remedies import OvertimeRemedy, Proposal
from engine.answers.advise.testbed import NO_GAIN, Gain, MoreHours, Testbed
from engine.base.clock import DAY
from engine.method.calendars import Stretch
from engine.scenario import Scenario

_EVENING = 2 * HOUR
_LONG_EVENING = 4 * HOUR  # This is tried only if the usual occasions give too few remedies.
_MOST_OCCASIONS = 16  # At two occasions a week, these are the first eight weeks with work.
_GROUPS = 32  # If a shop has more elements than this, they are first taken away in this many groups, and then singly.
_WORTH_KEEPING = 0.75  # An hour must save this share of what an hour of the whole shop saves.


class _Package(NamedTuple):
    """Some overtime, and the lateness that the overtime saves."""

    hours: MoreHours
    gain: Gain

    @property
    def saved_per_hour(self) -> float:
        return self.gain.ticks / max(_length(self.hours), 1)


def proposals(scenario: Scenario, testbed: Testbed, count: int) -> list[Proposal]:
    """Returns at most `count` proposals of overtime. The scenario's tables of keys must exist."""
    bench = scenario.bench
    if not (bench.clock.settings.dated and bench.stored.gives("shifts")):
        return []
    names = {row["element_key"]: row["element_id"] for row in bench.db.rows("answers/advise/elements")}
    closures: dict[int, list[Stretch]] = {key: [] for key in names}
    for row in bench.db.rows("answers/advise/closures"):
        if row["element_key"] in closures:
            until = row["to_at"] or row["from_at"] + DAY
            closures[row["element_key"]].append(Stretch(row["from_at"], until))
    pruner = _Pruner(testbed)
    found = pruner.best(list(occasions(testbed, closures, bench.clock, _EVENING).values()), count)
    if len(found) < count:
        with_long_evenings = occasions(testbed, closures, bench.clock, _LONG_EVENING)
        weeks = [hours for each, hours in with_long_evenings.items() if not each.is_day_off]
        to_beat = max((each.gain.ticks for each in found), default=0)
        found += [each for each in pruner.best(weeks, 1) if each.gain.ticks > to_beat]
    return [_proposal(scenario, names, each) for each in found]


def _promise(package: _Package) -> float:
    """Returns a score for how promising the package is. Both a large saving and a cheap saving raise the score."""
    return package.gain.ticks * package.saved_per_hour


class _Pruner:
    def __init__(self, testbed: Testbed) -> None:
        self._testbed = testbed

    def best(self, offered: list[MoreHours], count: int) -> list[_Package]:
        """Returns up to `count` pruned packages from the offered occasions, the most promising first.

        The elements that one package leaves out of an occasion may make another package.
        """
        waiting = list(map(self.tried, offered[:_MOST_OCCASIONS]))
        found: list[_Package] = []
        while len(found) < count and waiting:
            whole = max(waiting, key=_promise)
            if not whole.gain.ticks:
                break
            waiting = [each for each in waiting if each is not whole]
            pruned = self.pruned(whole)
            found.append(pruned)
            left_out = {key: spans for key, spans in whole.hours.items() if key not in pruned.hours}
            waiting.append(self.tried(left_out))
        return found

    def tried(self, hours: MoreHours) -> _Package:
        """Tries these hours on the testbed, and returns them as a package with their gain."""
        hours = {key: spans for key, spans in hours.items() if spans}
        return _Package(hours, self._testbed.with_hours(hours) if hours else NO_GAIN)

    def pruned(self, whole: _Package) -> _Package:
        """Returns the package without the elements, the days and the last hours that save little lateness."""
        price = _WORTH_KEEPING * whole.saved_per_hour
        package = whole
        group = ceil(len(package.hours) / _GROUPS)
        while group > 1:
            package = self._without_each(package, price / group, _groups_of_elements(package.hours, group))
            group = min(group // 2, ceil(len(package.hours) / _GROUPS))
        package = self._without_each(package, price, _groups_of_elements(package.hours, 1))
        package = self._without_each(package, price, _days(package.hours))
        return self._shortened(package)

    def _without_each(self, package: _Package, price: float, cuts: list[Callable[[MoreHours], MoreHours]]) -> _Package:
        """Returns the package after each cut that loses less than `price` for each tick of overtime that it spares."""
        for cut in cuts:
            smaller = self.tried(cut(package.hours))
            lost = package.gain.ticks - smaller.gain.ticks
            spared = _length(package.hours) - _length(smaller.hours)
            if smaller.gain.ticks and lost < price * spared:
                package = smaller
        return package

    def _shortened(self, package: _Package) -> _Package:
        """Returns the package with its spans cut to the fewest whole hours that lose none of the gain."""
        enough = package
        shortest = 0
        longest = ceil(max(each.length for spans in package.hours.values() for each in spans) / HOUR)
        while longest - shortest > 1:
            middle = (shortest + longest) // 2
            shorter = self.tried(
                {key: [each.first(middle * HOUR) for each in package.hours[key]] for key in package.hours}
            )
            if shorter.gain.ticks >= package.gain.ticks:
                enough = shorter
                longest = middle
            else:
                shortest = middle
        return enough


def _groups_of_elements(hours: MoreHours, size: int) -> list[Callable[[MoreHours], MoreHours]]:
    """Returns one cut for each group of `size` elements. A cut is a function that removes the group's hours."""

    def without(group: list[int], given: MoreHours) -> MoreHours:
        return {key: spans for key, spans in given.items() if key not in group}

    keys = list(hours)
    return [partial(without, keys[first : first + size]) for first in range(0, len(keys), size)]


def _days(hours: MoreHours) -> list[Callable[[MoreHours], MoreHours]]:
    """Returns one cut for each day, if there are several days. A cut is a function that removes the day's hours.

    The last day comes first, since early hours help more of the work.
    """

    def without(day: int, given: MoreHours) -> MoreHours:
        return {key: [each for each in spans if each.first_at // DAY != day] for key, spans in given.items()}

    days = sorted({each.first_at // DAY for spans in hours.values() for each in spans}, reverse=True)
    return [partial(without, day) for day in days] if len(days) > 1 else []


def _length(hours: MoreHours) -> int:
    """Returns the ticks of overtime over all the elements."""
    return sum(each.length for spans in hours.values() for each in spans)


def _proposal(scenario: Scenario, names: dict[int, str], package: _Package) -> Proposal:
    moment = scenario.bench.clock.moment
    rows: list[dict[str, Any]] = [
        {"element_id": names[key], "from_at": moment(span.first_at), "to_at": moment(span.last_at)}
        for span, key in sorted((span, key) for key, spans in package.hours.items() for span in spans)
    ]
    changes = [scenario.new_hours("overtime", **row) for row in rows]
    hours = round(Decimal(_length(package.hours)) / HOUR, 6)
    return Proposal(changes, package.gain, partial(OvertimeRemedy, "overtime", hours=hours, overtime=rows))
