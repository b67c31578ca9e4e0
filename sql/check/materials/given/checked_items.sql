-- What the check needs to know of an item. `least_work` is the least working time that holds its lead time's open days.
-- Less than its `allowance` is ever left over, or that much of each lot if the item `has_lots_apart`.
-- One row per recipe of checked_routings, and per item of items.
with routed as (
    select
        item_id,
        min(step) as first_step,
        max(step) as last_step
    from checked_routings
    group by item_id
),

last_lags as (
    select
        routings.item_id,
        max(routings.lag) as lag
    from checked_routings as routings
    inner join routed on routings.item_id = routed.item_id and routings.step = routed.last_step
    where routings.lag > 0
    group by routings.item_id
),

losses as (
    select
        item_id,
        ln(min(yield)) as loss
    from checked_routings
    where yield < 1
    group by item_id, step
),

yields as (
    select
        item_id,
        cast(greatest(exp(sum(loss)), 1e-12) as decimal(13, 12)) as good_share
    from losses
    group by item_id
),

with_other_ways as (
    select real_id as item_id from checked_routings
    where real_id <> item_id
    union
    select item_id from items
    where can_buy
),

with_other_yields as (
    select distinct real_id as item_id from checked_routings
    where yield < 1 and real_id in (select with_other_ways.item_id from with_other_ways)
),

with_lots_apart as (
    select item_id from with_other_ways
    union
    select component_id as item_id from bom
    where
        max_lag is not null
        or parent_id in (
            select items.item_id from items
            where items.phantom and exists (
                from bom as above
                where above.max_lag is not null
            )
        )
    union
    select item_id from routings
    where max_lag is not null
    union
    select item_id from step_resources
    where until_used
),

listed as (
    select * from items
    union all by name
    select distinct real_id as item_id from checked_routings
    where
        real_id <> item_id
        and real_id not in (
            select items.item_id from items
            where items.item_id is not null
        )
),

open_minutes as (
    select
        shifts.calendar_id,
        days.name,
        unnest(range(
            cast(ceil(epoch(shifts.from_time) / 60) as bigint),
            cast(floor(epoch(shifts.to_time) / 60) as bigint) + if(shifts.to_time > shifts.from_time, 0, 1440)
        )) as minute
    from shifts
    inner join (values ('Mon'), ('Tue'), ('Wed'), ('Thu'), ('Fri'), ('Sat'), ('Sun')) as days (name)
        on contains(shifts.days, days.name)
    where shifts.calendar_id in (select items.calendar_id from items)
),

shortest_days as (
    select
        calendar_id,
        least(count(distinct minute), 1440) / 1440 as open_share
    from open_minutes
    group by calendar_id, name
    qualify row_number() over (partition by calendar_id order by open_share) = 1
)

select
    coalesce(routed.item_id, items.item_id) as item_id,
    routed.first_step,
    routed.last_step,
    '/' || rtrim(rtrim(cast(routed.last_step as varchar), '0'), '.') as last_suffix,
    span_ticks(least(coalesce(last_lags.lag, 0), $longest)) as lag,
    yields.good_share,
    with_other_yields.item_id is not null as has_other_yields,
    span_ticks(least(coalesce(items.lead_time, 0), $longest)) as lead_ticks,
    shortest_days.calendar_id,
    coalesce(items.lead_time, 0) * shortest_days.open_share - 0.000001 as least_work,
    coalesce(items.phantom and items.item_id in (select bom.parent_id from bom), false) as is_phantom,
    coalesce(items.lot_multiple, 0) as lot_multiple,
    coalesce(items.min_lot, 0) as min_lot,
    nullif(items.max_lot, 0) as max_lot,
    coalesce(items.safety_stock, 0) as safety_stock,
    coalesce(items.safety_stock, 0) + coalesce(items.min_lot, 0)
    + greatest(items.lot_multiple, if(yields.good_share is null and not has_other_yields, 0, 1)) as allowance,
    coalesce(routed.item_id, items.item_id) in (select with_lots_apart.item_id from with_lots_apart) as has_lots_apart,
    coalesce(items.can_buy, false)
    or coalesce(routed.item_id, items.item_id) not in (select checked_routings.real_id from checked_routings)
        as may_be_bought
from routed
full join listed as items on routed.item_id = items.item_id
left join last_lags on routed.item_id = last_lags.item_id
left join with_other_yields on items.item_id = with_other_yields.item_id
left join yields on routed.item_id = yields.item_id
left join shortest_days on items.calendar_id = shortest_days.calendar_id
