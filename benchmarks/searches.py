"""What each special search gains on the general one: `python -m benchmarks.searches DATA`.

Each plant is solved twice in the same time, with annealing switched on: once as usual, and once without the special
search. A gain is how much less lateness, makespan or earliness the usual solve has. A search that gains under 1% must
go.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean

from benchmarks.harness import Bench, Row, main, module, run
from benchmarks.sequencing import write_no_wait

_SECONDS = 10
_LONG = 60  # Seconds, for a plant on which one pass takes most of the usual time.
_LEAST_GAIN = 1.0  # Per cent.


def late_start(bench: Bench) -> Iterator[Row]:
    """The tabu search for the latest first start, on job shops."""
    shops = bench.files("job-shops", "ta[024]1.txt")
    yield from _gains(bench, "LATE_START", shops, "first_start", "--format", "jobshop")


def flow(bench: Bench) -> Iterator[Row]:
    """The iterated greedy search, on lines of continuous elements."""
    yield from _gains(bench, "FLOW", bench.files("flow-shops", "tfs*"), "first_start")


def no_wait_flow(bench: Bench) -> Iterator[Row]:
    """The iterated greedy search, on no-wait lines."""
    plants = [write_no_wait(each, bench.scratch / each.stem) for each in bench.files("no-wait", "*1.txt")]
    yield from _gains(bench, "NO_WAIT_FLOW", plants, "first_start")


def evolution(bench: Bench) -> Iterator[Row]:
    """The genetic search, on projects."""
    yield from _gains(bench, "EVOLUTION", bench.files("projects", "j90*")[::2], "first_start")


def forward_rules(bench: Bench) -> Iterator[Row]:
    """The dispatch rules against lateness, on late shops."""
    plants = [*bench.files("late-shops", "orders-*00-load-100"), bench.data / "real-shops" / "metal-shop"]
    yield from _gains(bench, "FORWARD_RULES", plants, "total_lateness")


def backward_rules(bench: Bench) -> Iterator[Row]:
    """The dispatch rules for an objective, on a plant that is too large for annealing to reach every job."""
    plants = [bench.data / "wafer-fab"]
    yield from _gains(bench, "BACKWARD_RULES", plants, "total_earliness", "--objective", "earliness", seconds=_LONG)


def on_time(bench: Bench) -> Iterator[Row]:
    """The tabu search for a plan with no lateness, on job shops that have 3% more time than their best plans need."""
    for name, best_known in (("ta01", 1231), ("ta21", 1642)):
        shops = bench.files("job-shops", f"{name}.txt")
        now = f"--now={-round(1.03 * best_known)}"
        yield from _gains(bench, "ON_TIME", shops, "total_lateness", "--format", "jobshop", now)


def _gains(
    bench: Bench, search: str, plants: Sequence[Path], figure: str, *options: str, seconds: int = _SECONDS
) -> Iterator[Row]:
    gains = []
    for plant in plants:
        arguments = ("solve", plant, "--db", bench.db, "--json", "--improve", seconds * bench.scale, *options)
        commands = module("engine", *arguments), module("benchmarks.without", search, *arguments)
        usual, without = (abs(float(run(command).summary[figure])) for command in commands)
        gains.append(100 * (1 - usual / without) if without else 0.0)
        yield Row(f"{search} on {plant.stem}", "", f"{gains[-1]:.2f}%", None, f"{usual:,.0f} against {without:,.0f}")
    if gains:
        yield Row(f"{search}: mean gain", f"≥ {_LEAST_GAIN:g}%", f"{mean(gains):.2f}%", mean(gains) >= _LEAST_GAIN)


if __name__ == "__main__":
    main(__doc__, late_start, flow, no_wait_flow, evolution, forward_rules, backward_rules, on_time)
