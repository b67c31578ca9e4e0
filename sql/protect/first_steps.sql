-- The jobs that begin a route. One row per row of first_keys.
select
    keyed_jobs.job_id,
    keyed_elements.element_id,
    moment(placed.start_at) as start_at
from first_keys
inner join placed on first_keys.job_key = placed.job_key
inner join keyed_jobs on first_keys.job_key = keyed_jobs.rowid
inner join keyed_elements on placed.element_key = keyed_elements.element_key
order by placed.start_at, keyed_jobs.job_id
