-- The steps that every lot has to do. `pieces` is how many a step has to work on, in so many `loads`.
-- A step of an open work order may have an element, a lag and a time left of its own.
-- One row per lot and step.
with steps as (
    select
        named_lots.rowid as position,
        named_lots.lot_key,
        named_lots.lot_id || item_steps.suffix as job_id,
        item_steps.step_key,
        item_steps.step,
        item_steps.follows,
        item_steps.branch,
        item_steps.family,
        item_steps.transfer_batch,
        item_steps.setup_time,
        item_steps.run_time,
        item_steps.is_oven,
        coalesce(wip_steps.element_id, item_steps.element_id) as element_id,
        coalesce(wip_steps.pieces, cast(named_lots.quantity as double) * cast(item_steps.share as double)) as pieces,
        coalesce(wip_steps.lag, item_steps.lag) as lag,
        case when coalesce(wip_steps.has_max_lag, true) then item_steps.max_lag end as max_lag,
        if(wip_steps.duration is null, item_steps.load_size, wip_steps.load_size) as load_size,
        wip_steps.duration as duration_left,
        wip_steps.setup_time as setup_left,
        wip_steps.release_at,
        wip_steps.fixed_at
    from named_lots
    inner join item_steps on named_lots.item_key = item_steps.item_key and not item_steps.ships
    left join wip_steps on named_lots.wip_key = wip_steps.wip_key and item_steps.step_key = wip_steps.step_key
    where named_lots.wip_key is null or wip_steps.wip_key is not null
)

select
    *,
    cast(least(greatest(ceil(coalesce(pieces / load_size, 1) - 1e-9), 1), 1e15) as bigint) as loads
from steps
