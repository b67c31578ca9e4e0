-- The gaps in the open hours, while the jobs on the page run.
-- One row per closed span.
with extent as (
    select
        min(setup_at) as first_at,
        max(finish_at) as last_at
    from held_jobs
),

-- A last, empty span ends the gap after the last open one, and is the only one of hours that never open.
spans as (
    select
        hours_key,
        ticks(open_at) as opens,
        ticks(close_at) as closes
    from open_hours
    union all
    select distinct
        element_hours.hours_key,
        extent.last_at as opens,
        extent.last_at as closes
    from element_hours
    cross join extent
),

gaps as (
    select
        spans.hours_key,
        greatest(lag(spans.closes) over by_time, extent.first_at) as from_at,
        least(spans.opens, extent.last_at) as to_at
    from spans
    cross join extent
    window by_time as (partition by spans.hours_key order by spans.opens, spans.closes)
)

select
    hours_key as hours,
    from_at / 1000000 as start,
    to_at / 1000000 as finish
from gaps
where from_at < to_at and hours_key in (select held_elements.hours_key from held_elements)
order by hours_key, from_at
