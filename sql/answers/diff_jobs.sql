-- The jobs that differ between two plans, those that moved furthest first.
-- One row per job that was added or removed, or has another time, element or unit.
with compared as (
    select
        coalesce(n.job_id, o.job_id) as job_id,
        case
            when o.job_id is null then 'added'
            when n.job_id is null then 'removed'
            else 'moved'
        end as change,
        o.element_id as old_element_id,
        n.element_id as new_element_id,
        o.unit as old_unit,
        n.unit as new_unit,
        o.start_at as old_start_at,
        n.start_at as new_start_at,
        o.finish_at as old_finish_at,
        n.finish_at as new_finish_at,
        ticks(n.start_at) - ticks(o.start_at) as moved
    from old_schedule as o
    full join new_schedule as n on o.job_id = n.job_id
    where
        o.start_at is distinct from n.start_at
        or o.finish_at is distinct from n.finish_at
        or o.element_id is distinct from n.element_id
        or o.unit is distinct from n.unit
)

select
    job_id,
    change,
    old_element_id,
    new_element_id,
    old_unit,
    new_unit,
    old_start_at,
    new_start_at,
    old_finish_at,
    new_finish_at,
    span(moved) as moved_by
from compared
order by abs(moved) desc nulls last, coalesce(new_start_at, old_start_at) asc, job_id asc
