"""Seeded random plants with operators, tools, ovens, overlap, efficiency and dated shifts, on top of all else."""

from datetime import timedelta
from decimal import Decimal

from tests.support.facts import Facts
from tests.support.plants import element
from tests.support.random_plants import Draw, fits, may_be_refused

# The calendars of each set are open together at some time of the week.
_CALENDARS = (("days", "long", "always"), ("days", "long", "always"), ("nights", "long", "always"))
_EFFICIENCIES = ("0.5", "0.8", "1", "1.25", "2")
_SHARES = ("0.1", "0.25", "0.4", "0.5", "0.75", "1")


def floor(seed):
    """A plant with any mix of all the rules. It has a plan, unless `may_be_refused`."""
    draw = FloorDraw(f"floor {seed}", dated=seed % 3 > 0)
    draw.add_shop(elements=draw.rng.randint(2, 5), jobs=draw.rng.randint(4, 20))
    draw.add_rules(resources=draw.rng.randint(1, 3), uneven=True)
    draw.add_calendars(draw.rng.choice(_CALENDARS))
    draw.add_dates()
    draw.add_unbroken_work()
    return _with_last_families(draw.with_limits(), draw)


def _with_last_families(plant, draw):
    """Frozen jobs have their times already, so a plant with any gets no further changeover."""
    families = sorted({row["from_family"] for row in plant.setups})
    if not families or any(row["fixed_start"] is not None for row in plant.jobs):
        return plant
    return plant.but(
        elements=[row | {"last_family": draw.maybe(0.7, draw.rng.choice(families))} for row in plant.elements]
    )


def tiny_floor(seed):
    """A numeric plant of these rules that never closes, has a plan, and is small enough for brute force."""
    for attempt in range(100):
        draw = FloorDraw(f"tiny floor {seed} {attempt}", dated=False)
        draw.add_shop(elements=draw.rng.randint(2, 3), jobs=draw.rng.randint(4, 5))
        draw.add_rules(resources=draw.rng.randint(1, 2), uneven=False)
        if not may_be_refused(plant := draw.with_limits()):
            return plant
    raise AssertionError(f"no plant for seed {seed}")


class FloorDraw(Draw):
    def add_rules(self, resources, uneven):
        """Each rule is in about half of the plants. With `uneven`, some times do not come out in whole ticks."""
        for row in self.jobs:
            row["setup_time"] = self.maybe(0.4, min(row["duration"], self.span(0, 3)))
        self.alternatives = [(*row, self.maybe(0.3, min(row[2], self.span(0, 2)))) for row in self.alternatives]
        if self.chance(0.5):
            for row in self.elements:
                row["efficiency"] = self.maybe(0.5, self.rng.choice(_EFFICIENCIES + ("0.7",) * uneven))
        if self.chance(0.5):
            shares = _SHARES + ("0.333333333333", "0.07") * uneven
            self.network = [(*row, self.maybe(0.6, self.rng.choice(shares))) for row in self.network]
        if self.chance(0.5):
            self._add_ovens()
        if self.chance(0.7):
            self._add_resources(resources)

    def _add_ovens(self):
        ovens = [row for row in self.elements if row["kind"] != "unlimited" and self.chance(0.6)]
        for row in ovens:
            row["batch_capacity"] = self.rng.choice([2, 3, Decimal("4.5"), 10])
        capacity = {row["element_id"]: row["batch_capacity"] for row in ovens}
        for row in self.jobs:
            size = self.rng.choice([None, None, 1, Decimal("1.5"), 2, 3])
            row["size"] = size and min(size, capacity.get(row["element_id"], size))
            if row["element_id"] in capacity and self.chance(0.5):
                row["family"] = "red"

    def _add_resources(self, count):
        """Mostly elements that run no job of their own. Now and then a machine is another's resource."""
        machines = [row for row in self.elements if row["kind"] != "continuous" and self.chance(0.15)]
        tools = [element(f"R{number}", units=self.rng.choice([None, 1, 2, 3])) for number in range(count)]
        tools += [element("light", "unlimited")] * self.chance(0.15)
        self.elements += tools
        facts, density = Facts(self.plant()), self.rng.choice([0.3, 0.6, 1])
        for row in self.jobs:
            places = [row["element_id"], *(each[1] for each in self.alternatives if each[0] == row["job_id"])]
            taken, usable = {facts.elements[name].equipment for name in places}, []
            for name in (each["element_id"] for each in self.rng.sample(tools + machines, len(tools + machines))):
                if facts.elements[name].equipment not in taken:
                    taken.add(facts.elements[name].equipment)
                    usable.append(name)
            role = self.maybe(0.35, "hand")
            for position, name in enumerate(usable[: self.rng.randint(1, 3)] if self.chance(density) else []):
                units = self.maybe(0.4, self.rng.randint(1, facts.elements[name].units))
                during = self.rng.choice([None, None, "all", "setup", "setup"])
                self.job_resources.append((row["job_id"], name, units, during, role if position < 2 else None))

    def add_dates(self):
        """Overtime on single days, and hours that change from a date."""
        for name in sorted({row[0] for row in self.shifts}):
            day = self.origin.date() + timedelta(days=self.rng.randint(-2, 4))
            if self.chance(0.3):
                self.shifts.append((name, day, *self.rng.choice([("07:00", "12:00"), ("18:00", "04:00")])))
            if self.chance(0.3):
                first = next(row for row in self.shifts if row[0] == name)
                self.shifts.remove(first)
                self.shifts += [(*first, None, day), (name, first[1], first[2], "23:00", day + timedelta(days=1))]

    def add_unbroken_work(self):
        """Seldom on an element where a job would then never fit."""
        for row in self.elements if self.chance(0.5) else []:
            if self.chance(0.5):
                row["can_pause"] = "no"
                facts = Facts(self.plant())
                if not all(fits(facts, job_id) for job_id in facts.jobs) and self.chance(0.95):
                    row["can_pause"] = "yes"

    def freeze(self):
        """Now and then, a second job is frozen in the load of a first."""
        super().freeze()
        facts = Facts(self.plant())
        for first in [row for row in self.jobs if row.get("fixed_start") is not None][-1:]:
            rules, name = facts.elements[first["element_id"]], first["element_id"]
            for row in self.jobs if facts.is_loaded(first["job_id"], name) else []:
                alike = (row["element_id"], row["family"], row.get("fixed_start")) == (name, first["family"], None)
                size = facts.jobs[first["job_id"]].size + facts.jobs[row["job_id"]].size
                shorter = (
                    alike and facts.jobs[row["job_id"]].durations[name] <= facts.jobs[first["job_id"]].durations[name]
                )
                if shorter and size <= rules.batch_capacity and row["job_id"] in facts.launches:
                    row.update(fixed_start=first["fixed_start"], release=None)
                    return
