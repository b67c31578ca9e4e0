-- Who gives up a supply, and who gets it. A need `can_wait` if a new lot, and the item's last supply, both come in time
-- for it with a quarter of its time to spare for queues. An order is helped if what holds it back is an item that such
-- a need has. Its late needs get an `urgency`, by priority, and the other holders keep what they have.
-- With $with_made false, only bought items change hands. Items whose supplies depend on the date of use have rows too.
-- A need that gets its item no later than the previous plan used it has no news, and is not helped.
-- One row per need for such an item.
with per_need as (
    select
        order_key,
        item_key,
        step_key,
        sum(quantity) as quantity,
        bool_or(is_held) as holds,
        max(had_at) filter (is_held) as held_at,
        max(had_at) as had_at,
        min(start_at) as start_at,
        min(wanted_at) as wanted_at,
        min(latest_at) as latest_at
    from take_limits
    group by order_key, item_key, step_key
),

last_supplies as (
    select
        item_id,
        max(ticks(available_at)) as available_at,
        count(expires_at) > 0 or (count(available_at) > 0 and $receipt_wait is not null) as is_dated
    from supplies
    group by item_id
),

planned_uses as (
    select
        order_key,
        item_key,
        step_key,
        max(taken_at) as taken_at
    from claims
    group by order_key, item_key, step_key
),

judged as (
    select
        per_need.*,
        coalesce(last_supplies.is_dated, false) as is_dated,
        per_need.had_at > greatest(per_need.wanted_at, $now) and per_need.wanted_at is not null
        and coalesce(per_need.had_at > planned_uses.taken_at, true) as is_late,
        (item_rules.source = 'purchase' or $with_made) and greatest(
            last_supplies.available_at,
            max(per_need.held_at) over (partition by per_need.item_key),
            $now + item_times.slow
            + item_times.slow_each * greatest(per_need.quantity, item_rules.min_lot, item_rules.lot_multiple)
        ) <= greatest(per_need.start_at, $now + 0.75 * (per_need.latest_at - $now)) as can_wait
    from per_need
    inner join item_rules on per_need.item_key = item_rules.item_key
    inner join item_times on per_need.item_key = item_times.item_key
    left join last_supplies on item_rules.item_id = last_supplies.item_id
    left join planned_uses
        on
            per_need.order_key = planned_uses.order_key
            and per_need.item_key = planned_uses.item_key
            and per_need.step_key = planned_uses.step_key
),

-- A holder that only waits for the item itself gives up nothing: it is among those to be helped.
offers as (
    select
        item_key,
        min(held_at) as offered_at
    from judged
    where holds and can_wait and (not is_late or had_at < latest_at or held_at < had_at)
    group by item_key
),

helped as (
    select
        judged.order_key,
        min(order_items.priority) as priority
    from judged
    inner join offers on judged.item_key = offers.item_key and judged.had_at > offers.offered_at
    left join order_items on judged.order_key = order_items.order_key
    where judged.is_late and judged.had_at >= judged.latest_at - 1000
    group by judged.order_key
),

ranked as (
    select
        judged.*,
        case
            when helped.order_key is not null and judged.is_late and judged.had_at > offers.offered_at
                then row_number() over (
                    order by helped.priority, judged.order_key, judged.step_key, judged.item_key
                )
        end as urgency
    from judged
    left join helped on judged.order_key = helped.order_key
    left join offers on judged.item_key = offers.item_key
)

select
    order_key,
    item_key,
    step_key,
    holds and not can_wait and count(urgency) over per_item > 0 as keeps,
    urgency,
    case when count(urgency) over per_item > 0 then cast(least(latest_at, $far) as bigint) + 1000 end as latest_at,
    cast(least(start_at, $far) as bigint) as start_at
from ranked
window per_item as (partition by item_key)
qualify count(urgency) over per_item > 0 or (is_dated and bool_or(start_at > greatest(wanted_at, $now)) over per_item)
