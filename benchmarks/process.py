"""Longest waits and tanks: `python -m benchmarks.process DATA`.

A result with --improve is the mean over the repeats, each with its own seed. Every plan is checked.
"""

import os
from collections.abc import Iterator
from functools import partial
from statistics import mean

from benchmarks import cpsat_sequencing, paint, sequencing
from benchmarks.harness import Bench, Row, apart, gap, main

_SECONDS = 10
_LONG = 30  # Seconds.
_CORES = os.cpu_count() or 1
_MOST_GAP = 4  # Per cent.
_MOST_RATIO = 13  # Of the times, for ten times the size.


def no_wait(bench: Bench) -> Iterator[Row]:
    """The makespan of no-wait flow shops with --improve 10, against the best known and two models of CP-SAT."""
    seconds = _SECONDS * bench.scale
    seeds = range(bench.repeats)
    gaps = []
    for instance in bench.files("no-wait", "*.txt"):
        routes = sequencing.read_no_wait(instance)
        plant = sequencing.write_no_wait(instance, bench.scratch / instance.stem)
        solves = (bench.checked(plant, "--improve", seconds, "--seed", seed) for seed in seeds)
        ours = gap(instance, mean(-solve.summary["first_start"] for solve in solves))
        models = (
            partial(cpsat_sequencing.no_wait_makespan, routes),
            partial(cpsat_sequencing.shortest_tour, cpsat_sequencing.no_wait_tour(routes)),
        )
        rivals = [gap(instance, mean(apart(model, seconds, _CORES, seed) for seed in seeds)) for model in models]
        gaps.append((ours, *rivals))
        yield Row(f"no-wait {instance.stem}: gap with --improve", "", f"{ours:.2f}%", None, _beside(*rivals))
    if gaps:
        ours, *rivals = map(mean, zip(*gaps, strict=True))
        name = f"{len(gaps)} no-wait shops: mean gap"
        yield Row(name, f"≤ {_MOST_GAP}%", f"{ours:.2f}%", ours <= _MOST_GAP, _beside(*rivals))


def paint_plant(bench: Bench) -> Iterator[Row]:
    """Late orders in a paint plant whose tanks are held until they are emptied, with a longest wait of 48 hours."""
    source = bench.data / "real-shops" / "paint-plant"
    own = paint.write(source, bench.scratch / "own")
    shared = paint.write(source, bench.scratch / "shared", shares_batches=True)
    for name, plant, options in (
        ("own batches, with no search", own, ()),
        (f"own batches, with --improve {_LONG}", own, ("--improve", _LONG * bench.scale)),
        ("shared batches, with no search", shared, ()),
    ):
        summary = bench.checked(plant, *options).summary
        late = summary["late_products"]
        yield Row(f"Late orders with {name}", "0", str(late), late == 0, f"{summary['total_lateness']:,.0f} h late")


def paint_sizes(bench: Bench) -> Iterator[Row]:
    """The time of that paint plant with ten times the machines and orders, and with ten times the weeks."""
    source = bench.data / "real-shops" / "paint-plant"
    for batches, shares_batches in (("own batches", False), ("shared batches", True)):
        write = partial(paint.write, source, shares_batches=shares_batches)
        plants = [
            write(bench.scratch / "plain"),
            write(bench.scratch / "wider", wider=10),
            write(bench.scratch / "longer", longer=10),
        ]
        plain, *larger = bench.race(*map(bench.solve, plants))
        for name, run in zip(("wide", "long"), larger, strict=True):
            ratio = run.seconds / plain.seconds
            detail = f"{run.seconds:.1f} s against {plain.seconds:.1f} s; {run.summary['late_products']} orders late"
            measure = f"Ten times as {name}, with {batches}"
            yield Row(measure, f"≤ {_MOST_RATIO} times", f"{ratio:.1f} times", ratio <= _MOST_RATIO, detail)


def _beside(with_intervals: float, as_tour: float) -> str:
    return f"CP-SAT: {with_intervals:.2f}% with intervals, {as_tour:.2f}% as a tour"


if __name__ == "__main__":
    main(__doc__, no_wait, paint_plant, paint_sizes)
