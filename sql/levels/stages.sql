-- What each stage has to plan. One row per stage that has jobs.
select
    staged_jobs.stage,
    count(*) as jobs,
    max(staged_jobs.cell) as last_cell
from staged_jobs
group by staged_jobs.stage
order by staged_jobs.stage
