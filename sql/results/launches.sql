-- One row per job with no predecessor.
with first_jobs as (
    select
        placed.job_key,
        placed.element_key,
        placed.start_at
    from placed
    where not exists (
        select 1 from keyed_links
        where keyed_links.to_key = placed.job_key
    )
)

select
    keyed_jobs.job_id,
    keyed_elements.element_id,
    moment(first_jobs.start_at) as start_at
from first_jobs
inner join keyed_jobs on first_jobs.job_key = keyed_jobs.rowid
inner join keyed_elements on first_jobs.element_key = keyed_elements.element_key
order by first_jobs.start_at, first_jobs.job_key
