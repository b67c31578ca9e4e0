-- How long a new lot takes with all that goes into it, in ticks, for the items of one level. The levels below are done.
-- It takes `quick` at best, if what is in stock at all is there in full. It takes `slow`, and `slow_each` for each
-- piece, if every component is got anew too.
-- One row per item.
with own as (
    select
        item_key,
        max(tail) as tail,
        max(slow_tail) as slow_tail,
        max(slow_tail_each) as slow_tail_each
    from step_times
    where item_key between $first_item and $last_item
    group by item_key
),

below as (
    select
        item_uses.parent_key,
        max(item_times.quick) filter (item_rules.stock = 0) as quick,
        max(item_times.slow + item_times.slow_each * coalesce(greatest(item_rules.min_lot, item_rules.lot_multiple), 0))
            as slow,
        max(item_times.slow_each * item_uses.quantity) as slow_each
    from item_uses
    inner join item_times on item_uses.item_key = item_times.item_key
    inner join item_rules on item_uses.item_key = item_rules.item_key
    where item_uses.parent_key between $first_item and $last_item
    group by item_uses.parent_key
)

select
    own.item_key,
    own.tail + coalesce(below.quick, 0) as quick,
    own.slow_tail + coalesce(below.slow, 0) as slow,
    own.slow_tail_each + coalesce(below.slow_each, 0) as slow_each
from own
left join below on own.item_key = below.parent_key
