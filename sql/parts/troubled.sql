-- The parts whose plan starts something too early, or does not fit round a frozen job. One row per part.
select distinct node_parts.part
from placed
inner join keyed_jobs on placed.job_key = keyed_jobs.rowid
inner join node_parts on keyed_jobs.node = node_parts.node
where
    placed.finish_at > placed.due
    or (keyed_jobs.fixed_at is null and placed.start_at < keyed_jobs.release_at)
    or (keyed_jobs.fixed_at is null and least(placed.start_at, placed.setup_at) < $now)
