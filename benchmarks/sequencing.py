"""Public instances on one machine or one line, as plants: `python -m benchmarks.sequencing KIND FILE FOLDER`.

On one machine, a job's id is its number in the instance, counted from 0. In a tour, that is the number of its city.
"""

import argparse
import csv
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

FIRST_STATE = -1
_MACHINE = "M"

Matrix = list[list[int]]


@dataclass(frozen=True)
class Machine:
    """One machine is to do these jobs with the least weighted lateness."""

    durations: list[int]
    weights: list[int]
    dues: list[int]
    changeovers: dict[tuple[int, int], int]  # The key is the earlier job, or FIRST_STATE, and then the later job.

    @property
    def jobs(self) -> range:
        return range(len(self.durations))

    def changeover(self, earlier: int, later: int) -> int:
        return self.changeovers.get((earlier, later), 0)

    def finishes(self, order: Sequence[int]) -> dict[int, int]:
        """Return when each job finishes if they run in this order from time 0, with no pause."""
        finishes = {FIRST_STATE: 0}
        for earlier, job in pairwise([FIRST_STATE, *order]):
            finishes[job] = finishes[earlier] + self.changeover(earlier, job) + self.durations[job]
        del finishes[FIRST_STATE]
        return finishes

    def weighted_lateness(self, order: Sequence[int]) -> int:
        finishes = self.finishes(order)
        return sum(self.weights[job] * max(0, finishes[job] - self.dues[job]) for job in self.jobs)


def tour_length(distances: Matrix, order: Sequence[int]) -> int:
    """Return the length of the closed tour that visits the cities in this order."""
    return sum(distances[left][reached] for left, reached in pairwise([*order, order[0]]))


def stored_order(db: Path) -> list[int]:
    """Return the jobs of a stored plan in the order of their starts."""
    import duckdb

    with duckdb.connect(db, read_only=True) as connection:
        rows = connection.execute("select job_id from schedule order by start_at").fetchall()
    return [int(job) for (job,) in rows]


def read_due_dates(instance: Path) -> Machine:
    """Read one of Cicirello's instances, which have changeovers."""
    text = instance.read_text()
    setups = _numbers_between(text, "Setup Times:", "End Problem Specification")
    return Machine(
        durations=_numbers_between(text, "Process Times:", "Weights:"),
        weights=_numbers_between(text, "Weights:", "Duedates:"),
        dues=_numbers_between(text, "Duedates:", "Setup Times:"),
        changeovers={(earlier, later): time for earlier, later, time in _rows_of(3, setups)},
    )


def read_weighted(instance: Path) -> Machine:
    """Read one of OR-Library's instances, which have no changeovers."""
    numbers = _numbers(instance.read_text())
    durations, weights, dues = _rows_of(len(numbers) // 3, numbers)
    return Machine(durations, weights, dues, changeovers={})


def read_tour(instance: Path) -> Matrix:
    """Read the distances of one of TSPLIB's asymmetric tours. There is a row for each city that is left."""
    text = instance.read_text()
    [cities] = _numbers_between(text, "DIMENSION:", "\n")
    return _rows_of(cities, _numbers_between(text, "EDGE_WEIGHT_SECTION", "EOF"))


def write_due_dates(instance: Path, folder: Path) -> Path:
    """Write a plant in which each job is a product, and a family of its own."""
    return _write_machine(read_due_dates(instance), folder)


def write_weighted(instance: Path, folder: Path) -> Path:
    """Write a plant in which each job is a product."""
    return _write_machine(read_weighted(instance), folder)


def write_tour(instance: Path, folder: Path) -> Path:
    """Write a plant whose changeover time is the length of the tour.

    The machine last ran the family of city 0, and every other job leads to the job of that city.
    No order of the jobs is late.
    """
    distances = read_tour(instance)
    cities = range(len(distances))
    legs = [(left, reached, distances[left][reached]) for left in cities for reached in cities if left != reached]
    longest_leg = max(distance for _, _, distance in legs)
    due = 2 * len(cities) * (1 + longest_leg)
    _write_table(folder, "elements", "element_id,last_family", [(_MACHINE, 0)])
    _write_table(folder, "jobs", "job_id,element_id,duration,family", [(city, _MACHINE, 1, city) for city in cities])
    _write_table(folder, "network", "from_job,to_job", [(city, 0) for city in cities[1:]])
    _write_table(folder, "products", "product_id,job_id,due", [("tour", 0, due)])
    _write_setups(folder, legs)
    _start_at_zero(folder)
    return folder


def write_oven(instance: Path, folder: Path) -> Path:
    """Write a plant with every product due at 0, so that its first start is minus the makespan."""
    (_, capacity), *pieces = _rows_of(2, _numbers(instance.read_text()))
    jobs = [(job, _MACHINE, duration, size) for job, (duration, size) in enumerate(pieces)]
    _write_table(folder, "elements", "element_id,batch_capacity", [(_MACHINE, capacity)])
    _write_table(folder, "jobs", "job_id,element_id,duration,size", jobs)
    _write_table(folder, "network", "from_job,to_job", [])
    _write_table(folder, "products", "product_id,job_id,due", [(f"P{job}", job, 0) for job in range(len(jobs))])
    return folder


def read_no_wait(instance: Path) -> Matrix:
    """Read a flow shop. There is a row for each route, with its duration on each machine."""
    _, machines, *durations = _numbers(instance.read_text())
    return _rows_of(machines, durations)


def write_no_wait(instance: Path, folder: Path) -> Path:
    """Write a plant in which no route waits between two machines. Its first start is minus the makespan."""
    routes = read_no_wait(instance)
    machines = range(len(routes[0]))
    numbers = range(len(routes))
    jobs = [(f"{route}/{machine}", machine, routes[route][machine]) for route in numbers for machine in machines]
    links = [(f"{route}/{machine - 1}", f"{route}/{machine}", 0) for route in numbers for machine in machines[1:]]
    products = [(f"P{route}", f"{route}/{machines[-1]}", 0) for route in numbers]
    _write_table(folder, "elements", "element_id", [(machine,) for machine in machines])
    _write_table(folder, "jobs", "job_id,element_id,duration", jobs)
    _write_table(folder, "network", "from_job,to_job,max_lag", links)
    _write_table(folder, "products", "product_id,job_id,due", products)
    return folder


def _write_machine(machine: Machine, folder: Path) -> Path:
    products = [(f"P{job}", job, machine.dues[job], machine.weights[job]) for job in machine.jobs]
    jobs = [(job, _MACHINE, machine.durations[job]) for job in machine.jobs]
    if machine.changeovers:
        _write_table(folder, "elements", "element_id,last_family", [(_MACHINE, FIRST_STATE)])
        _write_table(folder, "jobs", "job_id,element_id,duration,family", [(*job, job[0]) for job in jobs])
        _write_setups(folder, [(*pair, time) for pair, time in machine.changeovers.items()])
    else:
        _write_table(folder, "elements", "element_id", [(_MACHINE,)])
        _write_table(folder, "jobs", "job_id,element_id,duration", jobs)
    _write_table(folder, "network", "from_job,to_job", [])
    _write_table(folder, "products", "product_id,job_id,due,late_weight", products)
    _start_at_zero(folder)
    return folder


def _write_setups(folder: Path, changeovers: Iterable[tuple[int, int, int]]) -> None:
    rows = [(_MACHINE, *changeover) for changeover in changeovers]
    _write_table(folder, "setups", "element_id,from_family,to_family,duration", rows)


def _write_table(folder: Path, name: str, header: str, rows: Iterable[Sequence[object]]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header.split(","), *rows])


def _start_at_zero(folder: Path) -> None:
    (folder / "plant.toml").write_text("now = 0\n")


def _numbers(text: str) -> list[int]:
    return [int(word) for word in text.split()]


def _numbers_between(text: str, opening: str, closing: str) -> list[int]:
    rest = text.partition(opening)[2]
    return _numbers(rest.partition(closing)[0])


def _rows_of(width: int, numbers: list[int]) -> Matrix:
    return [numbers[first : first + width] for first in range(0, len(numbers), width)]


def main() -> None:
    writers = {
        "due-dates": write_due_dates,
        "weighted": write_weighted,
        "tour": write_tour,
        "oven": write_oven,
        "no-wait": write_no_wait,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=writers)
    parser.add_argument("instance", type=Path, help="the published file")
    parser.add_argument("folder", type=Path, help="where to write the plant")
    args = parser.parse_args()
    writers[args.kind](args.instance, args.folder)


if __name__ == "__main__":
    main()
