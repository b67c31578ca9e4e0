-- Jobs that have begun although a job before them is not finished.
-- One row per such job, with that one.
select
    begun_jobs.row_id,
    begun_jobs.waits_for as other_row_id,
    jobs.job_id,
    earlier.job_id as other_job_id,
    count(*) over (partition by true) as faults
from begun_jobs
inner join jobs on begun_jobs.row_id = jobs.rowid
inner join jobs as earlier on begun_jobs.waits_for = earlier.rowid
order by begun_jobs.row_id
