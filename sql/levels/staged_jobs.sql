-- The jobs in the order of their stages, so that a stage reads only its own. One row per job.
-- The cell is -1 on an element that the paper's steps plan.
select
    keyed_jobs.rowid as job_key,
    cast(keyed_jobs.node // 2 as integer) as element_key,
    keyed_jobs.duration,
    keyed_jobs.family_key,
    keyed_jobs.fixed_at,
    cast(coalesce(free_stages.stage, node_stages.stage) as integer) as stage,
    cast(coalesce(free_stages.cell, node_stages.cell) as integer) as cell
from keyed_jobs
inner join node_stages on keyed_jobs.node = node_stages.node
left join free_stages on keyed_jobs.rowid = free_stages.job_key
order by stage
