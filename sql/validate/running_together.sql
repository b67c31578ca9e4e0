-- Running jobs for which their machine has no unit left.
-- One row per such job, with one that has the machine.
select
    begun_jobs.row_id,
    begun_jobs.yields_to as other_row_id,
    jobs.job_id,
    jobs.element_id,
    holder.job_id as other_job_id,
    count(*) over () as faults
from begun_jobs
inner join jobs on begun_jobs.row_id = jobs.rowid
inner join jobs as holder on begun_jobs.yields_to = holder.rowid
order by begun_jobs.row_id
