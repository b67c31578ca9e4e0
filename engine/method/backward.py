"""The backward pass. It goes level by level from the products, and plans each job as late as the method allows."""

from collections.abc import Iterator

from engine.backends.base import Backend, Task
from engine.base import progress
from engine.method import cells, lines, thin
from engine.method.bands import Band, bands_of
from engine.method.keys import Census
from engine.method.levels import Stage
from engine.shop.floor import Floor


def backward_pass(db: Backend, floor: Floor, stages: list[Stage], census: Census) -> None:
    """Makes the table placed.

    During the pass, the table needs holds the times by which each job must finish, and grows as the pass goes upstream.
    The table taken holds the runs that are already planned on shared equipment.
    """
    db.drop("placed")
    db.create("backward/needs")
    if floor.shares_resource.any():
        db.create("backward/taken")
    done = 0
    for band in bands_of(stages):
        progress.status(f"Planning backward: stage {done + 1:,} of {len(stages):,}")
        done += len(band.stages)
        for task in _tasks(floor, band, census):
            db.apply("planned", task, **band.values)
            db.collect("placed", "planned")
            if done < len(stages):
                db.append("needs", "backward/readiness", **band.values)  # Step 5.
                if floor.shares_resource[band.lines].any():
                    db.append("taken", "backward/new_runs")
    db.drop("needs", "taken", "planned")


def _tasks(floor: Floor, band: Band, census: Census) -> Iterator[Task]:
    """Yields the tasks that together plan all jobs of the band."""
    if band.is_thin:
        yield thin.task(floor, band, census.further_rows)
        return
    if len(band.lines):
        yield lines.task(floor, band.lines)  # Steps 1 to 3 in SQL, and step 4 in a kernel.
    if band.has_cells:
        yield cells.task(floor, census.further_rows)  # Dispatch in a kernel.
