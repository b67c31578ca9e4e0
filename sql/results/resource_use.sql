-- One row per job and resource that it holds.
select
    keyed_jobs.job_id,
    keyed_elements.element_id,
    cast(keyed_demands.units as integer) as units,
    keyed_demands.during,
    keyed_demands.role,
    moment(held.start_at) as start_at,
    moment(held.finish_at) as finish_at,
    cast(null as varchar) as until_job
from held
inner join keyed_demands on held.demand_key = keyed_demands.rowid
inner join keyed_jobs on keyed_demands.job_key = keyed_jobs.rowid
inner join keyed_elements on keyed_demands.element_key = keyed_elements.element_key
order by keyed_demands.element_key, held.start_at, keyed_demands.job_key, keyed_demands.role_key
