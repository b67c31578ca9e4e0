-- Old and new lots that are the same lot by this $likeness, among those that are not paired yet. One row per pair.
-- An id alone does not tell: a lot that is released takes its work order's id, and may leave its own to the next lot.
-- So among an order's lots of one item, the work orders stand for those that were to start first.
-- A lot for the safety stock may gain or lose its order, so at last such a lot is matched by its item and quantity.
with old_left as (
    select
        old_lots.*,
        old_schedule.start_at
    from old_lots
    left join old_schedule on old_lots.first_job = old_schedule.job_id
    anti join lot_pairs on old_lots.lot_id = lot_pairs.old_id
),

new_left as (
    select new_lots.* from new_lots
    anti join lot_pairs on new_lots.lot_id = lot_pairs.new_id
),

released as (
    select
        new_left.order_id,
        new_left.item_id
    from new_left
    anti join old_left on new_left.lot_id = old_left.lot_id
    where new_left.wip_id is not null
),

-- A plan of format 1 does not say which of an order's dates a lot is for.
known as (
    select count(due) > 0 as has_dues from old_lots
),

both_left as (
    select
        *,
        false as is_new
    from old_left
    union all by name
    select
        *,
        true as is_new
    from new_left
),

described as (
    select
        both_left.*,
        case when known.has_dues then ticks(both_left.due) end as due_at,
        case $likeness
            when 'same quantity' then (both_left.order_id, due_at, cast(both_left.quantity as varchar))
            when 'same order' then (both_left.order_id, due_at, null)
            when 'same item' then (null, null, cast(both_left.quantity as varchar))
            else (null, null, both_left.lot_id)
        end as mark,
        row_number() over (
            partition by both_left.is_new, both_left.item_id, mark
            order by both_left.wip_id is null, both_left.start_at, length(both_left.lot_id), both_left.lot_id
        ) as turn
    from both_left
    cross join known
)

select
    earlier.lot_id as old_id,
    later.lot_id as new_id
from described as earlier
inner join described as later
    on earlier.item_id = later.item_id and earlier.mark is not distinct from later.mark and earlier.turn = later.turn
where
    not earlier.is_new
    and later.is_new
    and case $likeness
        when 'same id' then true
        when 'same item' then earlier.wip_id is null and (earlier.order_id is null or later.order_id is null)
        when 'unchanged'
            then later.wip_id is not null or earlier.due_at is not distinct from later.due_at and not exists (
                from released
                where released.item_id = later.item_id and released.order_id is not distinct from later.order_id
            )
        else earlier.wip_id is null -- A work order keeps its id, so one that is gone is finished.
    end
