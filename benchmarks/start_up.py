"""What a user waits for besides the planning: `python -m benchmarks.start_up DATA`."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

from benchmarks import plants
from benchmarks.harness import ROOT, Bench, Command, Failed, Row, Run, apart, main, module, run

_IMPORTS = [sys.executable, "-c", "import duckdb, networkx, numpy, typer"]
_METAL_SHOP = "real-shops/metal-shop"
_SEARCHES = {  # Each spends most of its time in other kernels: annealing, the tabu search and the flow search.
    _METAL_SHOP: ("--iterations", 100_000),
    "job-shops/ta41.txt": ("--format", "jobshop", "--iterations", 500_000),
    "flow-shops/tfs081": ("--iterations", 200_000),
}
_MOMENTS = 8  # At which a solve is interrupted.
_LEAST_WAIT = 0.5  # Seconds. Before that, Python itself may not be ready for Ctrl-C.


def small_plants(bench: Bench) -> Iterator[Row]:
    """Two samples and the metal shop, against the imports."""
    samples = ROOT / "fixtures" / "samples"
    for plant, most in ((samples / "furniture", 2.5), (samples / "gearboxes", 2.5), (bench.data / _METAL_SHOP, 6)):
        solve, imports = bench.race(bench.solve(plant), _IMPORTS)
        yield _ratio(f"{plant.name}: time over the imports", solve, imports, most)


def wheel(bench: Bench) -> Iterator[Row]:
    """The first solve after an install from a wheel, and the wheel's kernels beside those for this processor."""
    run(module("pip", "wheel", "--no-deps", "--wheel-dir", bench.scratch / "dist", ROOT))
    [built] = (bench.scratch / "dist").glob("*.whl")
    yield from _first_solve(bench, "a wheel", built)
    run(module("engine", "compile"))
    for plant, options in _SEARCHES.items():
        words = ["solve", bench.data / plant, "--db", bench.db, "--json", *options]
        shipped, native = bench.race([_scripts(bench) / "engine", *words], module("engine", *words))
        if shipped.summary != native.summary:
            raise Failed(f"The wheel's kernels give another plan for {plant}")
        yield _ratio(f"{Path(plant).stem}: time with the wheel's kernels over this processor's", shipped, native, 1.15)


def git_url(bench: Bench) -> Iterator[Row]:
    """The first solve after an install from a git URL."""
    yield from _first_solve(bench, "a git URL", f"git+{ROOT.as_uri()}")


def _first_solve(bench: Bench, label: str, source: Path | str) -> Iterator[Row]:
    """Installs engine into a new environment, and solves the metal shop twice. No solve may compile a kernel."""
    scripts = _scripts(bench)
    run(module("venv", scripts.parent))
    install = run([scripts / "pip", "install", source])
    cache = bench.scratch / "no-kernels"
    env = os.environ | {"ENGINE_CACHE_DIR": str(cache), "PYTHONPATH": ""}
    solve = [scripts / "engine", "solve", bench.data / _METAL_SHOP, "--db", bench.db]
    first, second = (run(solve, bench.scratch, env) for _ in range(2))
    yield _ratio(f"After an install from {label}: first solve over the second", first, second, 2)
    yield Row(f"Installing from {label}", "", f"{install.seconds:.0f} s", None)
    if cache.exists():
        raise Failed(f"The install from {label} lacks kernels")


def _scripts(bench: Bench) -> Path:
    return bench.scratch / "user" / "bin"


def compiling(bench: Bench) -> Iterator[Row]:
    """`engine compile` with an empty cache, and again."""
    env = os.environ | {"ENGINE_CACHE_DIR": str(bench.scratch / "kernels")}
    first, again = (run(module("engine", "compile"), env=env) for _ in range(2))
    yield Row("Compiling all kernels", "", f"{first.seconds:.0f} s", None, f"with nothing to do, {again.seconds:.2f} s")


def ctrl_c(bench: Bench) -> Iterator[Row]:
    """The longest wait after Ctrl-C, at moments spread over a solve. It must leave no draft."""
    run(module("engine", "compile"))
    wide, shop = (
        apart(plants.write, shape, int(jobs * bench.scale), bench.scratch / shape)
        for shape, jobs in (("wide", 3_000_000), ("shop", 1_000_000))
    )
    late = bench.solve(shop, "--now", "2027-03-01")
    cold = os.environ | {"ENGINE_CACHE_DIR": str(bench.scratch / "kernels")}
    (bench.scratch / "kernels").mkdir()
    for name, command, env in (
        ("queries and writing", bench.solve(wide), None),
        ("kernels and their threads", late, None),
        ("compiling", late, cold),
    ):
        seconds = run(command).seconds
        moments = [max(seconds * (each + 0.5) / _MOMENTS, _LEAST_WAIT) for each in range(_MOMENTS)]
        waits = [wait for moment in moments if (wait := _interrupted(bench, command, moment, env)) is not None]
        if not waits:
            raise Failed(f"Every solve ended before Ctrl-C, during {name}")
        detail = f"{len(waits)} moments in {seconds:.1f} s"
        yield Row(f"Ctrl-C during {name}", "≤ 2 s", f"{max(waits):.2f} s", max(waits) <= 2, detail)


def _interrupted(bench: Bench, command: Command, after: float, env: Mapping[str, str] | None) -> float | None:
    """The seconds from Ctrl-C to the end, or None if the solve ended by itself."""
    before = bench.db.stat().st_mtime_ns, set(bench.db.parent.iterdir())
    process = subprocess.Popen(
        list(map(str, command)),
        cwd=ROOT,
        env=env,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A job in the background ignores it.
    )
    time.sleep(after)
    sent = time.perf_counter()
    process.send_signal(signal.SIGINT)
    if process.wait() == 0:
        return None
    waited = time.perf_counter() - sent
    if set(bench.db.parent.iterdir()) != before[1]:
        raise Failed(f"Ctrl-C after {after:.1f} s left files beside the plan")
    if bench.db.stat().st_mtime_ns != before[0]:  # It came just after the new plan was stored.
        run(module("engine", "check", "--db", bench.db))
    return waited


def _ratio(measure: str, ours: Run, other: Run, most: float) -> Row:
    ratio = ours.seconds / other.seconds
    return Row(measure, f"≤ {most:g}", f"{ratio:.2f}", ratio <= most, f"{ours} against {other}")


if __name__ == "__main__":
    main(__doc__, small_plants, wheel, git_url, compiling, ctrl_c, repeats=5)
