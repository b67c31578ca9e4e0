-- Running jobs for which their machine has no unit left.
-- One row per such job, with one that has the machine.
select
    begun_jobs.row_id,
    begun_jobs.yields_to as other_row_id,
    jobs.job_id,
    jobs.element_id,
    holder.job_id as other_job_id,
    count(*) over (partition by true) as faults
from begun_jobs
inner join jobs on begun_jobs.row_id = jobs.rowid
inner join jobs as holder on begun_jobs.yields_to = holder.rowid
inner join elements as own on jobs.element_id = own.element_id
inner join elements as other on holder.element_id = other.element_id
where coalesce(own.element_id = other.element_id or own.equipment_id = other.equipment_id, false)
order by begun_jobs.row_id
