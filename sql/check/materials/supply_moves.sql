-- What purchases and stock add, in the columns of sql/check/materials/material_moves.sql. A purchase counts once its
-- lead time is over, and has no time if that was not spent on its calendar. Stock that expires counts only as far as
-- the plan takes it in time, or expected to. The rest of it is `spare`, and serves only as safety stock.
-- One row per movement.
with in_open_days as (
    select
        schedule.job_id,
        schedule.start_at,
        schedule.finish_at,
        schedule.duration,
        elements.calendar_id
    from schedule
    inner join elements on schedule.element_id = elements.element_id
    where
        elements.kind = 'unlimited'
        and elements.calendar_id in (select checked_items.calendar_id from checked_items)
),

taken_in_time as (
    select
        supplies.item_id,
        coalesce(ticks(supplies.available_at), -$never) as available_at,
        supplies.expires_at,
        sum(allocations.quantity) as quantity
    from allocations
    inner join supplies on allocations.supply_id = supplies.supply_id
    inner join schedule on allocations.job_id = schedule.job_id
    where supplies.expires_at > least(schedule.start_at, allocations.expected_at)
    group by supplies.item_id, supplies.available_at, supplies.expires_at
),

batches as (
    select
        item_id,
        case when quantity > 0 then ticks(available_at) end as available_at,
        case when quantity > 0 then expires_at end as expires_at,
        quantity,
        margin
    from checked_quantities
    where not is_ordered
),

stocked as (
    select
        item_id,
        available_at,
        expires_at,
        sum(quantity) as quantity,
        sum(margin) as margin
    from batches
    group by item_id, available_at, expires_at
    having sum(quantity) > 0
),

usable as (
    select
        stocked.item_id,
        stocked.available_at,
        stocked.quantity,
        cast(stocked.margin as decimal(30, 12)) + 0.00000000001 as margin,
        case
            when stocked.expires_at is null then stocked.quantity
            else least(stocked.quantity, coalesce(taken_in_time.quantity, 0))
        end as counted
    from stocked
    left join taken_in_time
        on
            stocked.item_id = taken_in_time.item_id
            and coalesce(stocked.available_at, -$never) = taken_in_time.available_at
            and stocked.expires_at = taken_in_time.expires_at
)

select
    purchases.item_id,
    'bought' as kind,
    purchases.job_id,
    case
        when items.calendar_id is null
            then greatest(ticks(purchases.need_at), ticks(purchases.order_at) + coalesce(items.lead_ticks, 0))
        when
            items.calendar_id = in_open_days.calendar_id
            and in_open_days.duration >= items.least_work
            and purchases.order_at <= in_open_days.start_at
            then greatest(ticks(purchases.need_at), ticks(in_open_days.finish_at))
    end as moved_at,
    purchases.quantity as lot_size,
    purchases.quantity,
    cast(0.00000000001 as decimal(31, 12)) as margin
from purchases
left join checked_items as items on purchases.item_id = items.item_id
left join in_open_days on purchases.job_id = in_open_days.job_id
union all
select
    item_id,
    'stock' as kind,
    null as job_id,
    available_at as moved_at,
    null as lot_size,
    counted as quantity,
    margin
from usable
union all
select
    item_id,
    'spare' as kind,
    null as job_id,
    null as moved_at,
    null as lot_size,
    quantity - counted as quantity,
    margin
from usable
where quantity > counted
