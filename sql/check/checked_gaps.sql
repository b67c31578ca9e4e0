-- Neighbours on a unit that need a closer look: they overlap, or the element limits its pauses and the clock runs
-- between them. Most plans have no such pair, so only three numbers are sorted, one for element and unit together.
-- One row per pair.
with held as (
    select
        schedule.finish_at,
        checked_elements.element_key * 4294967296 + schedule.unit as place,
        least(schedule.setup_start_at, schedule.start_at) as held_at
    from schedule
    inner join checked_elements on schedule.element_id = checked_elements.element_id
    left join checked_times on schedule.rowid = checked_times.row_id
    where
        checked_elements.is_limited
        and schedule.finish_at > schedule.start_at
        and schedule.unit >= 1
        and coalesce(checked_times.place_in_load, 1) = 1
),

neighbours as (
    select
        place,
        held_at,
        lag(finish_at) over (partition by place order by held_at, finish_at) as freed_at
    from held
)

select
    checked_elements.element_key,
    neighbours.freed_at,
    neighbours.held_at,
    neighbours.place % 4294967296 as unit,
    neighbours.held_at < neighbours.freed_at as is_overlap
from neighbours
inner join checked_elements on neighbours.place // 4294967296 = checked_elements.element_key
where
    neighbours.held_at <> neighbours.freed_at
    and (neighbours.held_at < neighbours.freed_at or checked_elements.limits_pauses)
