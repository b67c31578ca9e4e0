-- Neighbours on a unit that need a closer look: they overlap, or the element limits its pauses and the clock runs
-- between them. Few columns are sorted here, since most plans have no such pair.
-- One row per pair.
with held as (
    select
        schedule.rowid as row_id,
        schedule.unit,
        schedule.finish_at,
        checked_elements.element_key,
        checked_elements.limits_pauses,
        least(schedule.setup_start_at, schedule.start_at) as held_at
    from schedule
    inner join checked_elements on schedule.element_id = checked_elements.element_id
    where checked_elements.is_limited and schedule.finish_at > schedule.start_at
),

neighbours as (
    select
        row_id,
        element_key,
        limits_pauses,
        held_at,
        lag(row_id) over (partition by element_key, unit order by held_at, row_id) as previous_row_id,
        lag(finish_at) over (partition by element_key, unit order by held_at, row_id) as freed_at
    from held
)

select row_id, previous_row_id, element_key, held_at < freed_at as is_overlap
from neighbours
where held_at < freed_at or (limits_pauses and held_at > freed_at)
