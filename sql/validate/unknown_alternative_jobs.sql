-- Alternatives for a job that does not exist.
-- One row per such row of alternatives.
select
    alternatives.rowid as row_id,
    alternatives.job_id as value,
    count(*) over (partition by true) as faults
from alternatives
where
    alternatives.job_id is not null
    and not exists (
        select 1 from jobs
        where jobs.job_id = alternatives.job_id
    )
order by row_id
