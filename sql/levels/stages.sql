-- What each stage has to plan. One row per stage that has jobs.
select
    staged_jobs.stage,
    count(staged_jobs.cell) as cell_jobs
from staged_jobs
group by staged_jobs.stage
order by staged_jobs.stage
