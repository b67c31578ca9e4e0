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
)

select
    (select coalesce(sum(per_item.lots), 0) from per_item) as lots,
    steps.jobs,
    uses.needs,
    greatest(steps.largest, uses.largest, 0) as largest
from steps
cross join uses
