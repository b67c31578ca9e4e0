-- A job is due at the least of its needs. One row per job in no cell, of a band of one stage.
with least_needs as (
    select
        job_key,
        min(due) as due
    from needs
    where stage = $first_stage
    group by job_key
)

select
    staged_jobs.element_key,
    staged_jobs.job_key,
    staged_jobs.duration,
    least_needs.due as clock_due,
    least_needs.due
from staged_jobs
inner join least_needs on staged_jobs.job_key = least_needs.job_key
where staged_jobs.stage = $first_stage and staged_jobs.cell = -1
