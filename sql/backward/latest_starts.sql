-- Step 3, Algorithm A: each run starts at r_max, the latest moment that leaves none of its jobs late. One row per job.
-- P is counted over the whole element here, so a job finishes at work_done plus the least d - P of its run.
select
    keyed_elements.equipment_key as group_key,
    previous.element_key,
    previous.run,
    previous.place,
    previous.job_key,
    previous.duration,
    previous.clock_due,
    previous.due,
    previous.work_done + min(previous.due - previous.work_done) over (
        partition by previous.element_key, previous.run
    ) as finish
from previous
inner join keyed_elements on previous.element_key = keyed_elements.element_key
