-- Due dates in their element's working time. One row per job.
-- Jobs are sorted in among the open spans, and each takes the last span that opened before it.
with on_hours as (
    select
        previous.element_key,
        previous.job_key,
        previous.duration,
        previous.due,
        keyed_elements.hours_key
    from previous
    inner join keyed_elements on previous.element_key = keyed_elements.element_key
),

merged as (
    select
        hours_key,
        due as time_at,
        element_key,
        job_key,
        duration,
        null as worked_by_close,
        null as closed_before
    from on_hours
    union all
    select
        hours_key,
        open_at as time_at,
        null as element_key,
        null as job_key,
        null as duration,
        worked + (close_at - open_at) as worked_by_close,
        open_at - worked as closed_before
    from open_spans
    where hours_key in (select on_hours.hours_key from on_hours)
),

mapped as (
    select
        element_key,
        job_key,
        duration,
        time_at,
        max(worked_by_close) over so_far as worked_by_close,
        max(closed_before) over so_far as closed_before
    from merged
    window so_far as (partition by hours_key order by time_at, job_key nulls first rows unbounded preceding)
)

select
    element_key,
    job_key,
    duration,
    time_at as clock_due,
    coalesce(least(time_at - closed_before, worked_by_close), time_at) as due
from mapped
where job_key is not null
