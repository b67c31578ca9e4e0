-- A frozen job that has to give way. One row.
select
    job_id,
    moment(fixed_at) as fixed_start
from keyed_jobs
where rowid = $job_key
