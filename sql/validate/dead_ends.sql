-- The jobs that no link leaves and no product names. One row per row of jobs.
with onward as (
    select from_job as job_id from network
    union all
    select job_id from products
)

select
    jobs.rowid as row_id,
    jobs.job_id,
    count(*) over (partition by true) as faults
from jobs
where
    jobs.job_id is not null and not exists (
        select 1 from onward
        where onward.job_id = jobs.job_id
    )
order by row_id
