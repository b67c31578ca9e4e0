"""A plain recursive explosion, one order at a time, in fractions; and random plants to compare it on."""

import math
import random
from collections import defaultdict
from fractions import Fraction


def draw(seed):
    """The rows of a plant's tables. An item takes only items of a higher number."""
    pick = random.Random(seed)
    names = [f"I{number}" for number in range(pick.randint(2, 8))]
    plant = defaultdict(list)
    for number, item in enumerate(names):
        plant["items"].append((item, pick.randint(0, 9), pick.choice(["", "", "0", "1", "2.5", "10", "50"])))
        steps = pick.sample([5, 10, 20, 100], pick.choice([0, 0, 1, 2, 3]))
        for step in steps:
            lag = pick.choice([0, 0, 2])
            for element in pick.sample(["M1", "M2"], pick.choice([1, 1, 2])):
                plant["routings"].append(
                    (item, step, element, pick.choice(["0", "0.25", "1"]), pick.randint(0, 2), lag)
                )
        for component in pick.choices(names[number + 1 :], k=pick.randint(0, 3)) if names[number + 1 :] else []:
            plant["bom"].append((item, component, pick.choice(["0", "0.7", "1", "1", "3"]), pick.choice(["", *steps])))
        for _ in range(pick.choice([0, 0, 1, 3])):
            plant["stock"].append((item, pick.choice(["0", "1.5", "4", "20"]), pick.choice(["", "", 30, 60, 90])))
    for _ in range(pick.randint(1, 8)):
        line = pick.choice("ABCD"), pick.choice(names[:3]), pick.choice([0, 1, 2, 5, 12]), pick.choice([100, 200])
        plant["orders"].append((*line, pick.choice(["", 1, 2])))
    return plant


def lines(plant):
    return {table: [",".join(map(str, row)) for row in rows] for table, rows in plant.items() if rows}


class Explosion:
    def __init__(self, plant):
        self.plant, self.drew_on_others = plant, set()
        self.lots, self.durations, self.releases, self.links, self.products = {}, set(), {}, set(), set()
        self.shelves = defaultdict(list)  # per item: [quantity left, when it arrives, the job that makes it, its lag]
        for item, quantity, arrival in sorted(plant["stock"], key=lambda row: row[2] or 0):
            self.shelves[item].append([Fraction(quantity), arrival, None, None])
        dates = defaultdict(list)
        for order, item, quantity, due, priority in plant["orders"]:
            dates[order, due].append((item, quantity, priority or math.inf))
        for order, due in sorted(dates, key=lambda key: (key[1], min(line[2] for line in dates[key]), key[0])):
            earlier = sum(other == order and date < due for other, date in dates)
            self.serve(order, due, f"{order}#{earlier + 1}" if earlier else order, dates[order, due])

    def level(self, item):
        return max((self.level(row[0]) + 1 for row in self.plant["bom"] if row[1] == item), default=0)

    def serve(self, order, due, name, order_lines):
        needs, done = defaultdict(lambda: defaultdict(Fraction)), set()
        for item, quantity, _ in order_lines:
            needs[item][(1,), f"{name}/{item}/ship"] += quantity

        def visit(item):
            if item not in done:
                done.add(item)
                for parent in [row[0] for row in self.plant["bom"] if row[1] == item]:
                    visit(parent)
                self.cover(name, item, needs)

        for item, _, _ in self.plant["items"]:
            visit(item)
        for item in {line[0] for line in order_lines}:
            job = f"{name}/{item}/ship"
            sources = [link for link in self.links if link[1] == job]
            if job not in self.drew_on_others and sources and sources[0][2] == 0:
                self.links.remove(sources[0])
                job = sources[0][0]
            else:
                self.durations.add((job, "(stock)", 0))
            priority = min(line[2] for line in order_lines if line[0] == item)
            self.products.add((order, job, due, None if priority == math.inf else priority))

    def cover(self, name, item, needs):
        shelf = self.shelves[item]
        older = len(shelf)
        if (short := sum(needs[item].values()) - sum(each[0] for each in shelf)) > 0:
            shelf.append(self.make(name, item, short, needs))
        for (_, job), quantity in sorted(needs[item].items()):
            for place, supply in enumerate(shelf):
                if taken := min(quantity, supply[0]):
                    quantity, supply[0] = quantity - taken, supply[0] - taken
                    if supply[1]:
                        self.releases[job] = max(supply[1], self.releases.get(job, 0))
                    if supply[2]:
                        self.links.add((supply[2], job, supply[3]))
                    if place < older:
                        self.drew_on_others.add(job)

    def make(self, name, item, quantity, needs):
        [(lead_time, multiple)] = [(row[1], Fraction(row[2] or 0)) for row in self.plant["items"] if row[0] == item]
        self.lots[f"{name}/{item}"] = quantity = math.ceil(quantity / multiple) * multiple if multiple else quantity
        bom = [row for row in self.plant["bom"] if row[0] == item]
        routing = sorted(row for row in self.plant["routings"] if row[0] == item) or [
            (item, "make", "(lead time)", 0, lead_time, 0) if bom else (item, "buy", "(purchase)", 0, lead_time, 0)
        ]
        before = None
        for _, step, element, run_time, setup_time, lag in routing:
            job = f"{name}/{item}/{step}"
            self.durations.add((job, element, round(float(setup_time + Fraction(run_time) * quantity), 6)))
            if before and before[0] != job:
                self.links.add((before[0], job, before[1]))
            before = job, lag
        for _, component, each, step in bom:
            step = step or routing[0][1]
            needs[component][(0, -self.level(item), item, step), f"{name}/{item}/{step}"] += quantity * Fraction(each)
        return [quantity, None, *before]
