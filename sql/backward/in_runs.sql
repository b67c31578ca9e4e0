-- Step 2: a run ends where the gap to the next job is above zero and at least min_idle. One row per job.
-- Job k can finish by L(k) = P(k) + the least d(i) - P(i) from k on, so the gap is how much that least value rises.
with with_gaps as (
    select
        previous.element_key,
        previous.job_key,
        previous.duration,
        previous.clock_due,
        previous.due,
        previous.place,
        previous.work_done,
        greatest(keyed_elements.min_idle, 1) as least_gap,
        min(previous.due - previous.work_done) over (
            partition by previous.element_key
            order by previous.place desc
            rows between unbounded preceding and 1 preceding
        ) - (previous.due - previous.work_done) as gap_after
    from previous
    inner join keyed_elements on previous.element_key = keyed_elements.element_key
)

select
    element_key,
    job_key,
    duration,
    clock_due,
    due,
    place,
    work_done,
    count(case when gap_after >= least_gap then 1 end) over (
        partition by element_key
        order by place
        rows between unbounded preceding and 1 preceding
    ) as run
from with_gaps
