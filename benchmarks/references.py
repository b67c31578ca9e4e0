"""The single pass on public plants and shops, against their reference values: `python -m benchmarks.references DATA`.

Every plan must also pass `engine check`. A time is the fastest of the repeats.
"""

from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path
from statistics import mean

from benchmarks.harness import Bench, Failed, Row, Run, gap, main, read_csv

_NOW_TOO_LATE = {"machine-shop": "2012-02-01", "wafer-fab": "2018-01-01"}


def supply_chains(bench: Bench) -> Iterator[Row]:
    """Minus the first start is the published length of the longest chain, to the digits that it is printed with."""
    for plant, expected in _expected(bench, "supply-chains"):
        solved = _solved(bench, plant)
        published = Decimal(expected["published_max_length"])
        length = -Decimal(str(solved.summary["first_start"]))
        half_digit = Decimal(5).scaleb(int(published.as_tuple().exponent) - 1)
        same = abs(length - published) <= half_digit and solved.summary["jobs"] == int(expected["jobs"])
        yield Row(f"{plant.name}: longest chain", str(published), f"{length.normalize():f}", same, str(solved))


def flow_shops(bench: Bench) -> Iterator[Row]:
    """The figures of a separate, literal implementation of the method."""
    columns = ("jobs", "first_start", "sum_of_starts")
    for plant, expected in _expected(bench, "flow-shops"):
        solved = _solved(bench, plant)
        target, result = (
            ", ".join(f"{float(row[name]):.15g}" for name in columns) for row in (expected, solved.summary)
        )
        yield Row(f"{plant.name}: jobs, first start, sum of starts", target, result, result == target, str(solved))


def plants(bench: Bench) -> Iterator[Row]:
    """The real plants are planned, and two of them also with too little time."""
    for name in ("assembly", "bicycles", "machine-shop", "wafer-fab"):
        if bench.wants(plant := bench.data / name):
            yield _passes(bench, plant, _late_products)
            if name in _NOW_TOO_LATE:
                yield _passes(bench, plant, _late_products, "--now", _NOW_TOO_LATE[name])


def shops(bench: Bench) -> Iterator[Row]:
    """Every job shop and flexible shop is planned."""
    for folder, format in (("job-shops", "jobshop"), ("job-shops-large", "jobshop"), ("flexible-shops", "flexible")):
        for shop in bench.files(folder, "*.txt"):
            yield _passes(bench, shop, _above_best_known, "--format", format)


def taillard(bench: Bench) -> Iterator[Row]:
    """The mean gap of the single pass on Taillard's job shops."""
    runs = {shop: _solved(bench, shop, "--format", "jobshop") for shop in bench.files("job-shops", "ta*.txt")}
    if gaps := [gap(shop, -float(solved.summary["first_start"])) for shop, solved in runs.items()]:
        measure = f"{len(gaps)} Taillard job shops: mean gap"
        spread = f"{min(gaps):.1f}% to {max(gaps):.1f}%"
        yield Row(measure, "≤ 18%", f"{mean(gaps):.1f}%", mean(gaps) <= 18, spread)


def _solved(bench: Bench, plant: Path, *options: str) -> Run:
    return min(bench.checked(plant, *options) for _ in range(bench.repeats))


def _expected(bench: Bench, folder: str) -> list[tuple[Path, dict[str, str]]]:
    rows = ((bench.data / folder / row["plant"], row) for row in read_csv(bench.data / folder / "expected.csv"))
    return [(plant, row) for plant, row in rows if bench.wants(plant)]


def _passes(bench: Bench, plant: Path, describe: Callable[[Path, Run], str], *options: str) -> Row:
    pressed = "--now" in options
    measure = f"{plant.stem}{' with --now' * pressed}"
    target = f"passes the check{', some late' * pressed}"
    try:
        solved = _solved(bench, plant, *options)
    except Failed as failure:
        return Row(measure, target, "failed", False, str(failure))
    return Row(
        measure, target, describe(plant, solved), not pressed or solved.summary["late_products"] > 0, str(solved)
    )


def _late_products(_: Path, solved: Run) -> str:
    return "{jobs:,} jobs, {late_products:,} of {products:,} products late".format(**solved.summary)


def _above_best_known(shop: Path, solved: Run) -> str:
    return f"{gap(shop, -float(solved.summary['first_start'])):.1f}% above the best known"


if __name__ == "__main__":
    main(__doc__, supply_chains, flow_shops, plants, shops, taillard)
