-- The jobs on a later choice, the first to start first. `previous` is sql/store/later_choices.sql.
-- One row per such job and role.
select
    previous.job_id as id,
    previous.role,
    previous.element_id as element,
    previous.first_choice,
    ticks(schedule.start_at) / 1000000 as start,
    job_numbers.job,
    count(*) over () as total,
    count(distinct previous.job_id) over () as total_jobs
from previous
inner join schedule on previous.job_id = schedule.job_id
left join job_numbers on previous.job_id = job_numbers.job_id
order by schedule.start_at asc, previous.job_id asc, previous.role asc nulls first
limit $listed
