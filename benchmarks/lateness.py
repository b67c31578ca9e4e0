"""Shops that are behind schedule, beside the textbook rules and CP-SAT."""

import os
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from benchmarks import textbook
from benchmarks.harness import Bench, Row, apart, main, read_csv, run

_SECONDS = 10
_REAL_PLANTS = {"machine-shop": "2012-01-30", "wafer-fab": "2018-01-01"}


def _shops(bench: Bench) -> Iterator[tuple[Path, dict[str, str]]]:
    for row in read_csv(bench.data / "late-shops" / "expected.csv"):
        if bench.wants(folder := bench.data / "late-shops" / row["name"]):
            yield folder, row


def _best_rule(bench: Bench, folder: Path) -> tuple[int, list[int]]:
    return bench.recorded(f"rules {folder.name}", lambda: apart(textbook.best_rule, folder))


def single_pass(bench: Bench) -> Iterator[Row]:
    """Lateness with no --improve, over that of the best rule."""
    ratios = []
    for folder, _ in _shops(bench):
        [solved] = bench.race(bench.solve(folder))
        (least, _) = _best_rule(bench, folder)
        ratios.append(ratio := solved.summary["total_lateness"] / least)
        yield Row(f"{folder.name}: lateness over the best rule's", "at most 1", f"{ratio:.3f}", ratio <= 1, str(solved))
    yield Row("Their mean", "at most 0.97", f"{mean(ratios):.3f}", mean(ratios) <= 0.97)
    [solved] = bench.race(bench.solve(bench.data / "overbooked"))
    late = solved.summary["late_products"]
    yield Row("overbooked: late orders", "0", str(late), late == 0, str(solved))


def improved(bench: Bench) -> Iterator[Row]:
    """The same with --improve 10, and CP-SAT in the same time."""
    ratios = []
    seconds = _SECONDS * bench.scale
    for folder, row in _shops(bench):
        least, hint = _best_rule(bench, folder)
        ratio = run(bench.solve(folder, "--improve", seconds)).summary["total_lateness"] / least
        ratios += [ratio] * bool(row["rough_search_ratio"])
        rival = apart(textbook.by_cp_sat, folder, hint, seconds, os.cpu_count() or 1)
        detail = "CP-SAT: no plan" if rival is None else f"CP-SAT: {rival / least:.3f}"
        is_ahead = not rival or ratio < rival / least
        yield Row(f"{folder.name}: with --improve", "ahead of CP-SAT", f"{ratio:.3f}", is_ahead, detail)
    if ratios:
        yield Row("The mean of those up to 3,000 orders", "at most 0.82", f"{mean(ratios):.3f}", mean(ratios) <= 0.82)


def fewest(bench: Bench) -> Iterator[Row]:
    """The share of orders on time with --when-late fewest, at 125% load."""
    for folder, row in _shops(bench):
        if float(row["load"]) == 1.25 and int(row["orders"]) >= 400:
            solved = run(bench.solve(folder, "--when-late", "fewest"))
            share = 1 - solved.summary["late_products"] / solved.summary["products"]
            yield Row(f"{folder.name}: on time", "at least 60%", f"{share:.0%}", share >= 0.6, str(solved))


def real_plants(bench: Bench) -> Iterator[Row]:
    """Total lateness of the real plants, and how much of it is proved unavoidable."""
    for name, now in _REAL_PLANTS.items():
        solved = run(bench.solve(bench.data / name, "--now", now))
        total = solved.summary["total_lateness"]
        least = solved.summary["lateness_bound"]
        yield Row(f"{name}: lateness", "", f"{total:,.2f}", None, f"{least / (total or 1):.0%} unavoidable, {solved}")


if __name__ == "__main__":
    main(__doc__, single_pass, improved, fewest, real_plants, resumable=True)
