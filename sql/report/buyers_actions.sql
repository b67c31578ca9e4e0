-- What the buyer has to do, with what is overdue first. The page has room for $long_listed rows, and holds whole weeks
-- unless the first week alone is longer than that. Week 0 starts on a Monday, and what is overdue has no week.
-- One row per action but the release of a work order, and the shipping of a part.
with numbered as (
    select
        *,
        case when not overdue then cast(floor((day_of(ticks(act_by)) + 3) / 7) as bigint) end as week,
        row_number() over (order by overdue desc, act_by asc, item_id asc, lot_id asc, available_at asc) as place,
        count(*) over () as total,
        count(*) filter (overdue) over () as total_overdue
    from actions
    where action not in ('release', 'ship part')
)

select
    numbered.action,
    numbered.item_id as item,
    cast(numbered.quantity as double) as quantity,
    numbered.unit,
    ticks(numbered.act_by) / 1000000 as start,
    day_start(7 * numbered.week - 3) / 1000000 as week,
    ticks(numbered.need_at) / 1000000 as need,
    ticks(numbered.available_at) / 1000000 as expected,
    numbered.overdue,
    numbered.order_ids,
    job_numbers.job,
    numbered.total,
    numbered.total_overdue
from numbered
left join lots on numbered.lot_id = lots.lot_id
left join job_numbers on lots.last_job = job_numbers.job_id
window in_week as (partition by numbered.week)
qualify
    max(numbered.place) over in_week <= $long_listed  -- noqa: RF02
    or (min(numbered.place) over in_week = 1 and numbered.place <= $long_listed)  -- noqa: RF02
order by numbered.place
