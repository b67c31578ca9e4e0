"""How much work lies upstream of the jobs of each cell: the longest path to each, with no waiting."""

from engine.backends.base import Backend, Columns, Task
from engine.kernels.arrays import Numbering, most_by
from engine.method.levels import Stage
from engine.shop.network import Network

PATHS = "upstream/cell_paths"


def measure_upstream(db: Backend, stages: list[Stage]) -> None:
    """Makes the table upstream, as far down as the last cell that has machines."""
    db.create("upstream/upstream")
    last = min((stage.number for stage in stages if stage.has_cells and stage.is_level), default=stages[-1].number)
    for stage in (stage for stage in reversed(stages) if stage.number > last):
        if len(stage.lines):
            db.create("upstream/paths", stage=stage.number)
            _carry_on(db, stage)
        if stage.has_cells:
            db.apply("paths", _THROUGH_CELLS, stage=stage.number)
            _carry_on(db, stage)


def _carry_on(db: Backend, stage: Stage) -> None:
    db.append("upstream", "upstream/onward", stage=stage.number)
    db.drop("paths")


def _through_cells(jobs: Columns, links: Columns, paths: Columns) -> Columns:
    number = Numbering(jobs["job_key"])
    duration = most_by(len(number), number(jobs["job_key"]), jobs["duration"], 0)
    before = Network(len(number), number(links["to_key"]), number(links["from_key"]), links["lag"])
    entering = most_by(len(number), number(paths["job_key"]), paths["work"], 0)
    return {
        "job_key": number.keys,
        "work": before.most_ahead(entering, duration[before.target] + before.lag) + duration,
    }


_THROUGH_CELLS = Task(_through_cells, ("backward/cell_jobs", "backward/cell_links", PATHS), ("job_key", "work"))
