"""Seeded random plants. Each job has a stage, and links lead to later stages, so the jobs never form a cycle."""

import os
import random
from datetime import datetime, timedelta
from decimal import Decimal

import networkx

from tests.support.facts import FOREVER, Facts
from tests.support.plants import MONDAY, Plant, element, job

_SHIFTS = {
    "days": [("Mon-Fri", "09:00", "13:00"), ("Mon-Fri", "14:00", "18:00")],
    "nights": [("Sun-Thu", "22:00", "06:00"), ("Sat", "20:00", "08:00")],
    "long": [("Mon-Sat", "06:00", "15:00"), ("Tue-Sun", "14:00", "24:00")],
    "always": [("Mon-Sun", "00:00", "24:00")],
}
# Each is the Friday before its clocks change.
_ZONES = [
    ("Europe/Berlin", datetime(2027, 3, 26)),
    ("Europe/Berlin", datetime(2027, 10, 29)),
    ("America/New_York", datetime(2027, 11, 5)),
]
_PREFIXES = ("a", "B", "é", "Z", "_", "1", "Я")  # These sort one way by code point, and another by locale.
_FAMILIES = ("red", "blue", "green")
_ORDINARY_WEEKS = [(datetime(year, 6, 1), datetime(year, 6, 10)) for year in (2026, 2028)]  # Before and after any plan.
_STAGES = 5
_LONGEST_SETUP = 3


def seeds(count):
    """The seeds of a property test. The environment variable ENGINE_TEST_SEEDS multiplies their number."""
    return range(count * int(os.environ.get("ENGINE_TEST_SEEDS", "1")))


def in_class(seed, dated=False):
    """A plant of the paper's class, with many ties. A dated one has calendars too."""
    draw = Draw(f"in class {seed}", dated)
    rng = draw.rng
    if not dated:
        draw.step = rng.choice([1, 1, Decimal("0.1"), Decimal("0.25")])
    for stage in range(0, 2 * rng.randint(1, 4), 2):
        for name in (f"E{stage}", f"F{stage}")[: rng.randint(1, 2)]:
            kind = rng.choice([None, "machine", "continuous", "continuous", "2", "3"])
            draw.elements.append(element(name, kind, min_idle=draw.maybe(0.35, draw.span(0, 8))))
            for _ in range(rng.randint(0, 7)):
                draw.add_job(name, stage, draw.span(1, 9))
    draw.elements.append(element("U", "unlimited"))
    for _ in range(rng.randint(0, 4)):
        draw.add_job(rng.choice(draw.elements)["element_id"], rng.uniform(-1, 7), 0)
    for _ in range(rng.randint(1, 6)):
        draw.add_job("U", rng.uniform(-1, 7), draw.span(1, 9))
    draw.add_links()
    draw.add_products(rng.choice([3, 30, 80]))
    if dated:
        draw.add_calendars()
    return draw.plant()


def decisions(seed, plant, schedule):
    """The plant with overtime, and with pins near the places of this schedule. Many of the pins cannot be kept."""
    rng = random.Random(f"decisions {seed}")
    clock = Facts(plant).clock
    step = timedelta(minutes=30) if clock.dated else 1
    pins = []
    for job_id in rng.sample(sorted(schedule), min(len(schedule), rng.randint(1, 4))):
        others = [row["element_id"] for row in plant.alternatives if row["job_id"] == job_id]
        element_id = rng.choice([None, schedule[job_id]["element_id"], *others, *others])
        start_at = schedule[job_id]["start_at"] + step * rng.choice([0, 0, -1, 2, -6, 9, -48, 48])
        pins.append((job_id, element_id, rng.choice([start_at, start_at, None])))
    overtime = []
    for row in plant.elements:
        from_at = rng.choice(list(schedule.values()))["start_at"] + step * rng.randint(-30, 30)
        if row["calendar_id"] and rng.random() < 0.5:
            overtime.append((row["element_id"], from_at, from_at + step * rng.randint(1, 20)))
    return plant.but(pins=pins, overtime=overtime)


def mixed(seed):
    """A plant with any mix of features. It has a plan, unless `may_be_refused`."""
    draw = Draw(f"mixed {seed}", dated=seed % 3 > 0)
    draw.add_shop(elements=draw.rng.randint(2, 6), jobs=draw.rng.randint(4, 24))
    draw.add_calendars()
    return draw.with_limits()


def tiny(seed):
    """A numeric plant that never closes, has a plan, and is small enough for brute force."""
    for attempt in range(100):
        draw = Draw(f"tiny {seed} {attempt}", dated=False)
        draw.add_shop(elements=draw.rng.randint(2, 3), jobs=draw.rng.randint(4, 6))
        if not may_be_refused(plant := draw.with_limits()):
            return plant
    raise AssertionError(f"no plant for seed {seed}")


def may_be_refused(plant):
    """Whether a plant has one of the shapes that can leave it with no plan. Any other plant must be planned."""
    facts = Facts(plant)
    if not all(fits(facts, job_id) for job_id in facts.jobs) or _frozen_jobs_compete(facts):
        return True
    unbroken = {name for name, rules in facts.elements.items() if rules.min_idle == FOREVER}
    blocks = {job_id: unbroken & each.durations.keys() for job_id, each in facts.jobs.items()}
    graph = networkx.DiGraph(link[:2] for link in facts.links)
    for job_id in facts.jobs:  # The jobs of a block wait for all that any of them waits for.
        for name in blocks[job_id]:
            graph.add_edges_from((link.earlier, (name,)) for link in facts.links if link.later == job_id)
            graph.add_edge((name,), job_id)
    if not networkx.is_directed_acyclic_graph(graph):
        return True
    frozen = [job_id for job_id, each in facts.jobs.items() if each.frozen]
    limits = len(frozen) + (facts.clock.now is not None) + sum(each.release is not None for each in facts.jobs.values())
    return limits > 1 and any(blocks[job_id] or job_id not in facts.launches for job_id in frozen)


def fits(facts, job_id):
    """Whether an ordinary week has room for the job, on some element and with some choice of resources."""
    job, clock = facts.jobs[job_id], facts.clock
    if not clock.dated:
        return bool(job.durations)
    for element_id, duration in job.durations.items():
        unbroken = duration if not (facts.elements[element_id].can_pause or job.frozen) else min(duration, 1)
        for crew in job.crews():
            hours = (element_id, *(each.element_id for each in crew))
            weeks = [clock.open(hours, *map(clock.moment, week)) for week in _ORDINARY_WEEKS]
            if not duration or all(any(close - begin >= unbroken for begin, close in spans) for spans in weeks):
                return True
    return False


def _frozen_jobs_compete(facts):
    frozen = [each for each in facts.jobs.values() if each.frozen]
    return len(frozen) > 1 and any(each.demands for each in frozen)


class Draw:
    """Times are drawn in steps: one time unit in a numeric plant, and half an hour in a dated one."""

    def __init__(self, seed, dated):
        self.rng, self.dated = random.Random(seed), dated
        self.step = 30 if dated else 1
        self.timezone, self.origin = self.rng.choice(_ZONES) if dated and self.chance(0.4) else (None, MONDAY)
        self.elements, self.jobs, self.network, self.products = [], [], [], []
        self.alternatives, self.setups, self.shifts, self.closures, self.job_resources = [], [], [], [], []
        self.stage = {}

    def plant(self, now=None):
        names = ("elements", "jobs", "network", "products", "alternatives", "setups", "shifts", "closures", "timezone")
        return Plant(**{name: getattr(self, name) for name in names}, job_resources=self.job_resources, now=now)

    def chance(self, probability):
        return self.rng.random() < probability

    def maybe(self, probability, value):
        return value if self.chance(probability) else None

    def span(self, least, most):
        return self.rng.randint(least, most) * self.step

    def moment(self, least, most):
        if not self.dated:
            return self.span(least, most)
        return self.unambiguous(self.origin + timedelta(minutes=3 * self.span(least, most)))

    def unambiguous(self, moment):
        """Clocks skip or repeat the small hours."""
        return moment.replace(hour=3) if self.timezone and moment.hour in (1, 2) else moment

    def add_job(self, element_id, stage, duration, **columns):
        job_id = f"{self.rng.choice(_PREFIXES)}{len(self.jobs)}"
        self.stage[job_id] = stage
        self.jobs.append(job(job_id, element_id, duration, **columns))
        return job_id

    def add_links(self):
        for earlier, stage in self.stage.items():
            later = [job_id for job_id, other in self.stage.items() if other > stage]
            for _ in range(self.rng.choice([0, 1, 1, 1, 2]) if later else 0):  # A link may repeat.
                self.network.append((earlier, self.rng.choice(later), self.maybe(0.25, self.span(0, 5))))

    def add_products(self, spread, priorities=(None,)):
        inner = {earlier for earlier, _, _ in self.network}
        for job_id in self.stage:
            for _ in range((job_id not in inner) + self.chance(0.12)):
                due = self.moment(20, 20 + spread)
                self.products.append((f"P{len(self.products)}", job_id, due, self.rng.choice(priorities)))

    def add_shop(self, elements, jobs):
        """Machines serve every stage, and so form loops. A continuous element seldom serves more than one."""
        rng, stages = self.rng, {}
        shared_units = rng.choice([1, 1, 2])
        for name in (f"E{number}" for number in range(elements)):
            kind = rng.choice(["machine", "machine", "machine", "continuous", "unlimited"])
            row = element(name, kind)
            if kind != "unlimited":
                row["min_idle"] = self.maybe(0.25, self.span(1, 6))
                row["equipment_id"] = self.maybe(0.25, "E0")  # The element E0 is not a part of it unless it says so.
                row["units"] = shared_units if row["equipment_id"] else rng.choice([None, 1, 1, 2, 3])
                if self.chance(0.3):
                    pairs = [(a, b) for a in _FAMILIES for b in _FAMILIES if self.chance(0.7 if a != b else 0.1)]
                    self.setups += [(name, a, b, self.span(1, _LONGEST_SETUP)) for a, b in pairs]
            one_stage = kind == "continuous" and row["min_idle"] is None and self.chance(0.9)
            stages[name] = [rng.randrange(_STAGES)] if one_stage else range(_STAGES)
            self.elements.append(row)
        flexibility = rng.choice([0, 0, 0.3])
        for _ in range(jobs):
            name = rng.choice(list(stages))
            stage, duration = rng.choice(stages[name]), 0 if self.chance(0.08) else self.span(1, 8)
            job_id = self.add_job(name, stage, duration, family=self.maybe(0.85, rng.choice(_FAMILIES)))
            others = [other for other in stages if other != name and stage in stages[other]]
            if others and self.chance(flexibility):
                self.alternatives.append((job_id, rng.choice(others), self.span(0 if self.chance(0.1) else 1, 8)))
        self.add_links()
        self.add_products(rng.choice([2, 15, 50]), rng.choice([(None,), (None, 1, 2)]))

    def add_calendars(self, calendars=tuple(_SHIFTS)):
        """A numeric plant gets only closures of single elements."""
        if self.dated:
            for row in self.elements:
                row["calendar_id"] = self.maybe(0.6, self.rng.choice(calendars))
        used = sorted({row.get("calendar_id") for row in self.elements} - {None})
        self.shifts = [(name, *shift) for name in used for shift in _SHIFTS[name]]
        for _ in range(self.rng.choice([0, 0, 1, 3])):
            first = self.rng.randint(0, 50)
            from_at, to_at = self.moment(first, first), self.moment(first + 3, first + 12)
            if self.dated:
                to_at = self.rng.choice([to_at, to_at, to_at.date(), None])
            element_id = self.rng.choice(self.elements)["element_id"]
            if used:
                self.closures.append((from_at, to_at, self.maybe(0.4, used[0]), self.maybe(0.5, element_id)))
            else:
                self.closures.append((from_at, to_at, None, element_id))

    def with_limits(self):
        """The plant, perhaps with `now`, releases and frozen jobs."""
        if self.chance(0.3):
            for row in self.jobs:
                row["release"] = self.maybe(0.2, self.moment(0, 30))
        if self.chance(0.4):
            self.freeze()
        return self.plant(now=self.maybe(0.5, self.moment(0, 22)))

    def freeze(self):
        """Mostly launches. Frozen jobs on one equipment leave each other room for any changeover."""
        facts, busy = Facts(self.plant()), {}
        clock = facts.clock
        rows = [row for row in self.jobs if row["job_id"] in facts.launches or self.chance(0.15)]
        for row in self.rng.sample(rows, min(len(rows), self.rng.randint(1, 3))):
            name, start = row["element_id"], self.moment(0, 30)
            equipment = facts.elements[name].equipment
            if equipment in busy:
                room = clock.span(self.step * (_LONGEST_SETUP + 1))
                start = max(start, self.unambiguous(clock.local(clock.after(name, busy[equipment], room))))
            row.update(fixed_start=start, release=None)
            busy[equipment] = clock.after(name, clock.moment(start), facts.jobs[row["job_id"]].durations[name])
