-- The jobs that lead nowhere: no link leaves them and no product names them. One row per job.
with onward as (
    select from_key as job_key from keyed_links
    union all
    select job_key from keyed_products
)

select keyed_jobs.rowid as job_key
from keyed_jobs
where not exists (
    select 1 from onward
    where onward.job_key = keyed_jobs.rowid
)
