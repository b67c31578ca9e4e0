"""What the benchmarks share: whole processes with their time and peak memory, the command line and the table."""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatch
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")
Command = Sequence[object]
ROOT = Path(__file__).parents[1]
_RSS_BYTES = 1 if sys.platform == "darwin" else 1024


class Failed(Exception):
    """A measured process did not end with exit code 0."""


class Run(NamedTuple):
    seconds: float
    gigabytes: float
    output: str

    @property
    def summary(self) -> dict[str, Any]:
        """What a solve printed."""
        return json.loads(self.output)

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.gigabytes:.2f} GB"


class Row(NamedTuple):
    measure: str
    target: str
    result: str
    met: bool | None  # None where a figure is only reported.
    detail: str = ""


@dataclass(frozen=True)
class Bench:
    """The options of one benchmark run, and its scratch folder."""

    data: Path
    scratch: Path
    repeats: int
    scale: float
    only: Sequence[str]
    journal: Path | None

    @property
    def db(self) -> Path:
        return self.scratch / "plan.duckdb"

    def files(self, folder: str, pattern: str = "*") -> list[Path]:
        """The instances of a data folder that --only selects."""
        found = sorted((self.data / folder).glob(pattern))
        if not found:
            raise Failed(f"{self.data / folder} holds no {pattern}")
        return [path for path in found if self.wants(path)]

    def wants(self, instance: Path) -> bool:
        return any(fnmatch(instance.stem, glob) for glob in self.only)

    def recorded(self, name: str, measure: Callable[[], T]) -> T:
        """The result that the --resume file holds under this name, or else a new one, which is added to it."""
        if self.journal is None:
            return measure()
        known = json.loads(self.journal.read_text()) if self.journal.exists() else {}
        if name not in known:
            known[name] = measure()
            draft = self.journal.with_name(f"{self.journal.name}.new")
            draft.write_text(json.dumps(known, indent=1))
            draft.replace(self.journal)
        return known[name]

    def solve(self, plant: Path, *options: object, db: Path | None = None) -> Command:
        return module("engine", "solve", plant, "--db", db or self.db, "--json", *options)

    def checked(self, plant: Path, *options: object) -> Run:
        """Solve into a new file, and have `engine check` accept the plan."""
        self.db.unlink(missing_ok=True)
        solved = run(self.solve(plant, *options))
        run(module("engine", "check", "--db", self.db))
        return solved

    def race(self, *commands: Command) -> list[Run]:
        """The fastest run of each command, with its highest peak. They take turns, so that a busy spell hits all."""
        runs: list[list[Run]] = [[] for _ in commands]
        for _ in range(self.repeats):
            for command, each in zip(commands, runs, strict=True):
                self.db.unlink(missing_ok=True)
                each.append(run(command))
        return [min(each)._replace(gigabytes=max(one.gigabytes for one in each)) for each in runs]


def module(name: str, *arguments: object) -> Command:
    return [sys.executable, "-m", name, *arguments]


def run(command: Command, cwd: Path = ROOT, env: Mapping[str, str] | None = None) -> Run:
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        began = time.perf_counter()
        process = subprocess.Popen(words, stdout=output, stderr=errors, cwd=cwd, env=env)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            last_lines = (output.read() + errors.read()).strip().splitlines()[-3:]
            raise Failed(f"`{' '.join(words[1:])}` ended with {process.returncode}: {' '.join(last_lines)}")
        return Run(seconds, usage.ru_maxrss * _RSS_BYTES / 1e9, output.read())


def apart(function: Callable[..., T], *arguments: Any) -> T:
    """Call in another process. A child's peak memory counts its parent's, so this process must stay small."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def gap(shop: Path, makespan: float) -> float:
    """Per cent above the best known makespan of a shop file."""
    [best] = (int(row["upper"]) for row in read_csv(shop.with_name("bounds.csv")) if row["name"] == shop.stem)
    return 100 * (makespan / best - 1)


def least_known(shop: Path) -> int:
    """The published lower bound on the makespan of a shop file."""
    [least] = (int(row["lower"]) for row in read_csv(shop.with_name("bounds.csv")) if row["name"] == shop.stem)
    return least


def main(
    description: str | None, *parts: Callable[[Bench], Iterator[Row]], repeats: int = 1, resumable: bool = False
) -> None:
    """Print the parts' rows as a Markdown table, as they come. Exits with 1 if a target is missed."""
    named = {part.__name__.replace("_", "-"): part for part in parts}
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.epilog = "parts:\n" + "\n".join(f"  {name:14} {part.__doc__}" for name, part in named.items())
    parser.add_argument("data", type=Path, help="the folder of public plants and shops")
    parser.add_argument("--parts", nargs="+", choices=named, default=list(named), metavar="PART", help="default: all")
    parser.add_argument("--repeats", type=int, default=repeats, help="runs of each measure (default: %(default)s)")
    parser.add_argument("--scale", type=float, default=1, help="multiplies plant sizes and search times, for a trial")
    parser.add_argument("--only", nargs="+", default=["*"], metavar="GLOB", help="only such instances, e.g. 'ta?1'")
    parser.set_defaults(resume=None)
    if resumable:
        parser.add_argument("--resume", type=Path, metavar="FILE", help="record runs here, and skip those it holds")
    args = parser.parse_args()
    missed = False
    print("| Measure | Target | Result | Met | Detail |\n|---|---|---|---|---|")
    for name in args.parts:
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(args.data.resolve(), Path(scratch), args.repeats, args.scale, args.only, args.resume)
            for row in _rows(name, named[name], bench):
                met = {True: "yes", False: "**no**", None: ""}[row.met]
                print(f"| {row.measure} | {row.target} | {row.result} | {met} | {row.detail} |", flush=True)
                missed |= row.met is False
    sys.exit(missed)


def _rows(name: str, part: Callable[[Bench], Iterator[Row]], bench: Bench) -> Iterator[Row]:
    try:
        yield from part(bench)
    except Failed as failure:
        yield Row(name, "runs", "failed", False, str(failure).replace("|", "/"))
