"""The text formats of the job-shop and flexible job-shop benchmarks. Every product is due at 0."""

from collections.abc import Iterator
from pathlib import Path

from loaders.base.names import shown
from loaders.base.origin import Origin
from loaders.base.problems import InputError, Problem
from loaders.formats.decoding import read_text
from loaders.model.source import Source, Workspace, text_fields
from loaders.schema import MAX_COUNT, TABLES

FORMATS = ("jobshop", "flexible")
_HEADERS = {
    "elements": ("element_id",),
    "jobs": ("job_id", "element_id", "duration"),
    "network": ("from_job", "to_job"),
    "products": ("product_id", "job_id", "due"),
    "alternatives": ("job_id", "element_id", "duration"),
}
Operation = list[tuple[int, str]]  # The machines that can do one operation, each with its duration.
_FIRST_MACHINE = {"jobshop": 0, "flexible": 1}
_MOST_PROBLEMS = 20
_MOST_DIGITS = 9


def read(space: Workspace, path: Path, format: str) -> list[Source]:
    """Returns a source for each table that the benchmark file fills. Raises InputError for bad lines.

    The product J0 has the jobs J0.0, J0.1 and so on. Machines keep the file's numbers, as in M0 and M1.
    """
    lines = [(number, line.partition("#")[0].split()) for number, line in enumerate(read_text(path).split("\n"), 1)]
    lines = [(number, words) for number, words in lines if words]
    if not lines:
        raise InputError(Problem('It is empty. Start with the numbers of jobs and machines, like "10 5".', path.name))
    top, sizes = lines[0]
    if len(sizes) not in (2, 3) or not all(_is_whole(size) and 0 < int(size) <= MAX_COUNT for size in sizes[:2]):
        message = f'{shown(" ".join(sizes))} is not the numbers of jobs and machines. Start with a line like "10 5".'
        raise InputError(Problem(message, path.name, top))
    problems = []
    if len(lines) - 1 != int(sizes[0]):
        message = f"This line announces {sizes[0]} jobs, but {len(lines) - 1} follow. Give each job one line."
        problems.append(Problem(message, path.name, top))
    first = _FIRST_MACHINE[format]
    machines = range(first, first + int(sizes[1]))
    rows: dict[str, list[tuple[int, tuple[str, ...]]]] = {name: [] for name in _HEADERS}
    rows["elements"] = [(top, (f"M{machine}",)) for machine in machines]
    for product, (number, words) in enumerate(lines[1:]):
        try:
            operations = _flexible(words, machines) if format == "flexible" else _job_shop(words, machines)
        except ValueError as error:
            problems.append(Problem(f"{error} Mend the line, or check that the format is {format}.", path.name, number))
            if len(problems) >= _MOST_PROBLEMS:
                break
            continue
        for step, choices in enumerate(operations):
            job = f"J{product}.{step}"
            for index, (machine, duration) in enumerate(choices):
                table = "jobs" if index == 0 else "alternatives"
                rows[table].append((number, (job, f"M{machine}", duration)))
            if step:
                rows["network"].append((number, (f"J{product}.{step - 1}", job)))
        rows["products"].append((number, (f"J{product}", f"J{product}.{len(operations) - 1}", "0")))
    if problems:
        raise InputError(problems)
    return [
        Source(
            TABLES[name],
            Origin(path.name, numbers=[number for number, _ in rows[name]]),
            space.spool((cells for _, cells in rows[name]), len(headers)),
            text_fields(headers),
        )
        for name, headers in _HEADERS.items()
        if rows[name]
    ]


def _job_shop(words: list[str], machines: range) -> list[Operation]:
    """Returns the operations of one line in the format `jobshop`. Raises ValueError for a bad line."""
    while words[-2:] == ["-1", "-1"]:
        words = words[:-2]
    if not words or len(words) % 2:
        raise ValueError(f"A job is pairs of machine and duration, but this line has {len(words)} numbers.")
    return [[(_machine(machine, machines), time)] for machine, time in zip(words[::2], words[1::2], strict=True)]


def _flexible(words: list[str], machines: range) -> list[Operation]:
    """Returns the operations of one line in the format `flexible`. Raises ValueError for a bad line."""
    rest = iter(words)
    operations = []
    for _ in range(_count(rest)):
        choices = []
        for _ in range(_count(rest)):
            machine = _machine(_take(rest), machines)
            duration = _take(rest)
            choices.append((machine, duration))
        operations.append(choices)
    if next(rest, None) is not None:
        raise ValueError(f"The line goes on after its {len(operations)} operations.")
    return operations


def _take(words: Iterator[str]) -> str:
    word = next(words, None)
    if word is None:
        raise ValueError("The line ends in the middle of an operation.")
    return word


def _count(words: Iterator[str]) -> int:
    word = _take(words)
    if not _is_whole(word) or int(word) == 0:
        raise ValueError(f"{shown(word)} is not a count of operations or machines.")
    return int(word)


def _machine(word: str, machines: range) -> int:
    if not _is_whole(word) or int(word) not in machines:
        raise ValueError(f"{shown(word)} is not a machine from {machines[0]} to {machines[-1]}.")
    return int(word)


def _is_whole(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS
