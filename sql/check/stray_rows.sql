-- The schedule has no job twice and none that the plant lacks.
-- One row per such id.
with mentions as (
    select
        job_id,
        1 as given,
        0 as planned
    from jobs
    union all
    select
        job_id,
        0 as given,
        1 as planned
    from schedule
),

counted as (
    select
        job_id,
        sum(given) as given,
        sum(planned) as planned
    from mentions
    group by job_id
)

select
    job_id,
    given,
    planned,
    case when given = 0 then 'unknown' when given > 1 then 'repeated_input' else 'repeated' end as fault,
    count(*) over (partition by true) as faults
from counted
where given <> 1 or planned > 1
order by job_id nulls first
