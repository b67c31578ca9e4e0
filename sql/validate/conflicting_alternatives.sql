-- Alternatives that give a job's own element another duration.
-- One row per such alternative, with the job's row.
select
    alternatives.rowid as row_id,
    jobs.rowid as other_row_id,
    jobs.job_id,
    jobs.element_id,
    count(*) over (partition by true) as faults
from alternatives
inner join jobs on alternatives.job_id = jobs.job_id and alternatives.element_id = jobs.element_id
where alternatives.duration <> jobs.duration
order by row_id, other_row_id
