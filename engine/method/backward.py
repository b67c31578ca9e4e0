"""The backward pass: level by level from the products, each job as late as the method allows."""

from engine import progress
from engine.backends.base import Backend, Task
from engine.method import cells, lines
from engine.method.keys import Census
from engine.method.levels import Stage
from engine.shop.floor import Floor


def backward_pass(db: Backend, floor: Floor, stages: list[Stage], census: Census) -> None:
    """Makes the table placed. The table needs holds what each job is due for, and grows as the pass goes upstream."""
    db.drop("placed")
    db.create("backward/needs")
    if floor.shares_resource.any():
        db.create("backward/taken")
    for done, stage in enumerate(stages):
        progress.status(f"Planning backward: stage {done + 1:,} of {len(stages):,}")
        if len(stage.lines):
            _plan(db, stage, lines.task(floor, stage.lines))  # Steps 1 to 3 in SQL, and step 4 in a kernel.
            if floor.shares_resource[stage.lines].any():
                db.append("taken", "backward/new_runs")
        if stage.has_cells:
            _plan(db, stage, cells.task(floor, census.further_rows))  # Dispatch in a kernel.
    db.drop("needs", "taken", "planned")


def _plan(db: Backend, stage: Stage, task: Task) -> None:
    db.apply("planned", task, stage=stage.number)
    db.collect("placed", "planned")
    db.append("needs", "backward/readiness", stage=stage.number)  # Step 5.
