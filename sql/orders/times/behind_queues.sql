-- When a lot for stock can be ready if it lets the orders go first. An element has room for its stock lots once it has
-- done all the work that is too close to its date to wait for them.
-- `previous` is sql/orders/times/machine_work.sql.
-- One row per lot for stock that has a step on such an element.
with queued as (
    select
        element_id,
        is_for_stock,
        need_at - slow_tail + clock_time as latest_at,
        $now + sum(clock_time) over (
            partition by element_id order by is_for_stock desc, need_at - slow_tail + clock_time asc
        ) as done_at
    from previous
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
from previous as work
inner join rooms on work.element_id = rooms.element_id
where work.is_for_stock
group by work.lot_key
