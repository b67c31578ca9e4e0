-- The lots of one level, and what they will make: jobs, needs at the levels below, and the largest lot or need.
-- One row.
with per_item as (
    select
        item_key,
        count(*) as lots,
        cast(max(quantity) as double) as largest
    from lot_sizes
    where item_key between $first_item and $last_item
    group by item_key
),

uses as (
    select
        coalesce(sum(per_item.lots), 0) as needs,
        max(per_item.largest * cast(item_uses.quantity as double)) as largest
    from per_item
    inner join item_uses on per_item.item_key = item_uses.parent_key
),

steps as (
    select
        coalesce(sum(per_item.lots), 0) as jobs,
        max(per_item.largest) as largest
    from per_item
    inner join item_steps on per_item.item_key = item_steps.item_key and not item_steps.ships
),

further_loads as (
    select
        cast(least(
            coalesce(sum(ceil(lot_sizes.quantity * item_steps.share / item_steps.load_size - 1e-9) - 1), 0), 1e15
        ) as bigint) as jobs
    from lot_sizes
    inner join item_steps on lot_sizes.item_key = item_steps.item_key
    where lot_sizes.item_key between $first_item and $last_item and lot_sizes.quantity > item_steps.load_size
)

select
    (select coalesce(sum(per_item.lots), 0) from per_item) as lots,
    steps.jobs + further_loads.jobs as jobs,
    uses.needs,
    greatest(steps.largest, uses.largest, 0) as largest
from steps
cross join further_loads
cross join uses
