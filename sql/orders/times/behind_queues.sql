-- When a lot for stock can be ready if it lets the orders go first. An element has room for its stock lots once it has
-- done all the work that is too close to its date to wait for them.
-- One row per lot for stock that has a step on such an element.
with machines as (
    select
        elements.element_id,
        $unit * coalesce(open_weeks.stretch, 1) / coalesce(elements.units, 1) as pace
    from elements
    left join open_weeks on elements.calendar_id = open_weeks.calendar_id
    where
        coalesce(elements.kind, '') not in ('unlimited', '1', '4')
        and elements.element_id in (
            select item_steps.element_id
            from lot_sizes
            inner join item_steps on lot_sizes.item_key = item_steps.item_key
            where lot_sizes.is_for_stock
        )
),

work as materialized (
    select
        lot_sizes.lot_key,
        lot_sizes.is_for_stock,
        machines.element_id,
        machines.pace * (item_steps.lot_time + item_steps.piece_time * lot_sizes.quantity) as clock_time,
        step_times.slow_tail + step_times.slow_tail_each * lot_sizes.quantity as slow_tail,
        lot_sizes.need_at
    from lot_sizes
    inner join item_steps on lot_sizes.item_key = item_steps.item_key
    inner join machines on item_steps.element_id = machines.element_id
    inner join step_times on item_steps.step_key = step_times.step_key
),

queued as (
    select
        element_id,
        is_for_stock,
        need_at - slow_tail + clock_time as latest_at,
        $now + sum(clock_time) over (
            partition by element_id order by is_for_stock desc, need_at - slow_tail + clock_time asc
        ) as done_at
    from work
),

rooms as (
    select
        element_id,
        max(done_at) as free_at
    from queued
    where is_for_stock or done_at > latest_at
    group by element_id
    having count(*) > 1
)

select
    work.lot_key,
    cast(ceil(least(max(rooms.free_at + work.slow_tail), $far // 4) / 1000000) as bigint) * 1000000 as sure_at
from work
inner join rooms on work.element_id = rooms.element_id
where work.is_for_stock
group by work.lot_key
