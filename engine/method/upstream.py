"""Measures the work upstream of each job of a cell: the longest path that leads to the job, with no waiting."""

from engine.backends.base import Backend, Columns, Task
from engine.kernels.arrays import Numbering, most_by
from engine.method.bands import Band, bands_of
from engine.method.levels import Stage
from engine.shop.network import Network

PATHS = "upstream/band_paths"


def measure_upstream(db: Backend, stages: list[Stage]) -> None:
    """Makes the table upstream. The paths are followed downstream only as far as the last cell that has machines."""
    db.create("upstream/upstream")
    last = min((stage.number for stage in stages if stage.has_cells and stage.is_level), default=stages[-1].number)
    for band in reversed(bands_of(stage for stage in stages if stage.number > last)):
        if len(band.lines) and not band.is_thin:
            db.create("upstream/paths", **band.values)
            _carry_on(db, band)
        if band.has_cells or band.is_thin:
            db.apply("paths", _THROUGH_BAND._replace(needs_all_groups=band.is_thin), **band.values)
            _carry_on(db, band)


def _carry_on(db: Backend, band: Band) -> None:
    """Adds the band's paths to the table upstream, for the stages downstream. Drops the table paths."""
    db.append("upstream", "upstream/onward", **band.values)
    db.drop("paths")


def _through_band(jobs: Columns, links: Columns, paths: Columns) -> Columns:
    """Returns the longest path of work up to the end of each job. `paths` has the paths that enter the band."""
    number = Numbering(jobs["job_key"])
    duration = most_by(len(number), number(jobs["job_key"]), jobs["duration"], 0)
    before = Network(len(number), number(links["to_key"]), number(links["from_key"]), links["lag"])
    entering = most_by(len(number), number(paths["job_key"]), paths["work"], 0)
    work_before = before.most_ahead(entering, duration[before.target] + before.lag)
    return {"job_key": number.keys, "work": work_before + duration}


_THROUGH_BAND = Task(_through_band, ("backward/band_jobs", "backward/band_links", PATHS), ("job_key", "work"))
