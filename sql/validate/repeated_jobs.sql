-- Jobs with one id.
-- One row per repeat, with the row that it repeats.
with firsts as (
    select
        job_id,
        min(rowid) as row_id
    from jobs
    group by job_id
    having count(*) > 1
)

select
    jobs.rowid as row_id,
    firsts.row_id as other_row_id,
    jobs.job_id,
    count(*) over (partition by true) as faults
from jobs
inner join firsts on jobs.job_id = firsts.job_id
where jobs.rowid > firsts.row_id
order by jobs.rowid
