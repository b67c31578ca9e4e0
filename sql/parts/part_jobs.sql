-- The jobs of the chosen parts, each with its present place. One row per job.
select
    chosen_nodes.group_key,
    placed.job_key,
    keyed_jobs.node // 2 as element_key,
    keyed_jobs.duration,
    coalesce(keyed_jobs.family_key, -1) as family_key,
    coalesce(keyed_jobs.fixed_at, $never) as fixed_at,
    greatest(coalesce(keyed_jobs.release_at, -$never), coalesce($now, -$never)) as earliest_at,
    placed.element_key as placed_on,
    placed.unit,
    placed.start_at,
    placed.finish_at,
    placed.setup_at,
    placed.choice
from placed
inner join keyed_jobs on placed.job_key = keyed_jobs.rowid
inner join chosen_nodes on keyed_jobs.node = chosen_nodes.node
