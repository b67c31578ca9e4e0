-- The steps that every lot has to do, and the jobs that ship. `pieces` is how many a step has to work on. A job is
-- released when the last receipt that it takes arrives. One that has started has a duration and element of its own.
-- One row per job, with the steps of a lot in consecutive rows.
with receipts as (
    select
        takes.order_key,
        takes.taker_key,
        takes.step_key,
        max(supplies.available_at) as release
    from takes
    inner join supplies on takes.supply_id = supplies.supply_id
    where supplies.available_at is not null
    group by takes.order_key, takes.taker_key, takes.step_key
),

steps as (
    select
        named_lots.rowid as position,
        named_lots.lot_key,
        item_steps.step_key,
        named_lots.lot_id || item_steps.suffix as job_id,
        coalesce(wip_steps.element_id, item_steps.element_id) as element_id,
        coalesce(wip_steps.pieces, cast(named_lots.quantity as double) * cast(item_steps.share as double)) as pieces,
        item_steps.setup_time,
        item_steps.run_time,
        wip_steps.duration as duration_left,
        wip_steps.release_at,
        wip_steps.fixed_at,
        item_steps.family,
        case when item_steps.step_key < named_lots.last_step_key then item_steps.lag end as lag_to_next
    from named_lots
    inner join item_steps on named_lots.item_key = item_steps.item_key and not item_steps.ships
    left join wip_steps on named_lots.wip_key = wip_steps.wip_key and item_steps.step_key = wip_steps.step_key
    where named_lots.wip_key is null or wip_steps.wip_key is not null
)

select
    steps.position,
    steps.step_key,
    steps.job_id,
    steps.element_id,
    steps.pieces,
    coalesce(steps.duration_left, steps.setup_time + steps.run_time * steps.pieces) as duration,
    steps.duration_left is not null as has_started,
    greatest(receipts.release, moment(steps.release_at)) as release,
    moment(steps.fixed_at) as fixed_start,
    steps.family,
    steps.lag_to_next
from steps
left join receipts on steps.lot_key = receipts.taker_key and steps.step_key = receipts.step_key
union all
select
    (select count(*) from named_lots) + line_ends.rowid as position,
    line_ends.step_key,
    line_ends.job_id,
    '(stock)' as element_id,
    null as pieces,
    0 as duration,
    false as has_started,
    receipts.release,
    null as fixed_start,
    null as family,
    null as lag_to_next
from line_ends
left join receipts on line_ends.order_key = receipts.order_key and line_ends.step_key = receipts.step_key
where line_ends.ships
order by position, step_key
