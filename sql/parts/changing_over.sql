-- The parts whose plan has a changeover. One row per part.
select
    node_parts.part,
    count(*) as jobs
from placed
inner join keyed_jobs on placed.job_key = keyed_jobs.rowid
inner join node_parts on keyed_jobs.node = node_parts.node
group by node_parts.part
having min(placed.setup_at) < $never
order by node_parts.part
