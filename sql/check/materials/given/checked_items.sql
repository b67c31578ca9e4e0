-- What the check needs to know of an item. `least_work` is the least working time that holds its lead time's open days.
-- Less than its `allowance` is ever left over.
-- One row per item of routings or items.
with routed as (
    select
        item_id,
        min(step) as first_step,
        max(step) as last_step
    from routings
    group by item_id
),

last_lags as (
    select
        routings.item_id,
        max(routings.lag) as lag
    from routings
    inner join routed on routings.item_id = routed.item_id and routings.step = routed.last_step
    where routings.lag > 0
    group by routings.item_id
),

losses as (
    select
        item_id,
        ln(min(yield)) as loss
    from routings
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
    span_ticks(least(coalesce(items.lead_time, 0), $longest)) as lead_ticks,
    shortest_days.calendar_id,
    coalesce(items.lead_time, 0) * shortest_days.open_share - 0.000001 as least_work,
    coalesce(items.phantom and items.item_id in (select bom.parent_id from bom), false) as is_phantom,
    coalesce(items.lot_multiple, 0) as lot_multiple,
    coalesce(items.min_lot, 0) as min_lot,
    nullif(items.max_lot, 0) as max_lot,
    coalesce(items.safety_stock, 0) as safety_stock,
    coalesce(items.safety_stock, 0) + coalesce(items.min_lot, 0)
    + greatest(items.lot_multiple, if(yields.good_share is null, 0, 1)) as allowance
from routed
full join items on routed.item_id = items.item_id
left join last_lags on routed.item_id = last_lags.item_id
left join yields on routed.item_id = yields.item_id
left join shortest_days on items.calendar_id = shortest_days.calendar_id
