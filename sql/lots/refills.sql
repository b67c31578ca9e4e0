-- When each lot of an item with a safety stock must be there to keep that stock, by the times of the present plan.
-- An item's lots come in the order in which they finish. A receipt counts from $wait before it arrives.
-- A fall that is over before any lot could come is left alone.
-- One row per lot that is wanted at some time. With $only_late = 1, the lot is also late for that and can still move.
with timed_lots as (
    select
        lots.item_id,
        lots.good_quantity,
        items.safety_stock,
        placed.job_key,
        keyed_jobs.node,
        keyed_jobs.fixed_at,
        placed.start_at,
        placed.finish_at,
        sum(lots.good_quantity) over (
            partition by lots.item_id order by placed.finish_at, placed.job_key rows unbounded preceding
        ) - lots.good_quantity as came_before
    from lots
    inner join items on lots.item_id = items.item_id
    inner join keyed_jobs on lots.last_job = keyed_jobs.job_id
    inner join placed on keyed_jobs.rowid = placed.job_key
    where items.safety_stock > 0
),

kept_items as (
    select
        item_id,
        safety_stock,
        coalesce($now + min(finish_at - start_at), (select min(ticks(order_lines.due)) from order_lines)) as first_at
    from timed_lots
    group by item_id, safety_stock
),

drawn as (
    select
        supply_id,
        sum(quantity) as quantity
    from allocations
    group by supply_id
),

falls as (
    select
        item_id,
        first_at as moved_at,
        safety_stock as fall
    from kept_items
    union all
    select
        item_id,
        coalesce(ticks(available_at) - $wait, -$never) as moved_at,
        -quantity as fall
    from supplies
    union all
    select
        supplies.item_id,
        ticks(supplies.expires_at) as moved_at,
        supplies.quantity - coalesce(drawn.quantity, 0) as fall
    from supplies
    left join drawn on supplies.supply_id = drawn.supply_id
    where supplies.expires_at is not null
    union all
    select
        allocations.item_id,
        case when allocations.work_order_id is null then placed.finish_at else placed.start_at end as moved_at,
        allocations.quantity as fall
    from allocations
    inner join kept_items on allocations.item_id = kept_items.item_id
    inner join keyed_jobs on allocations.job_id = keyed_jobs.job_id
    inner join placed on keyed_jobs.rowid = placed.job_key
),

-- The lots are sorted in among the amounts that are lacking. Each takes the first time at which more lacks than came.
merged as (
    select
        falls.item_id,
        sum(falls.fall) over (partition by falls.item_id order by greatest(falls.moved_at, kept_items.first_at))
        - 0.000000001 as amount,
        greatest(falls.moved_at, kept_items.first_at) as lacks_at,
        null as job_key
    from falls
    inner join kept_items on falls.item_id = kept_items.item_id
    union all
    select
        item_id,
        came_before as amount,
        null as lacks_at,
        job_key
    from timed_lots
),

wanted as (
    select
        job_key,
        min(lacks_at) over (partition by item_id order by amount desc) as wanted_at
    from merged
)

select
    timed_lots.node,
    timed_lots.job_key,
    timed_lots.finish_at,
    wanted.wanted_at
from timed_lots
inner join wanted on timed_lots.job_key = wanted.job_key
where
    wanted.wanted_at is not null
    and timed_lots.fixed_at is null
    and (
        (timed_lots.finish_at > wanted.wanted_at and timed_lots.start_at > coalesce($now, -$never))
        or $only_late = 0  -- noqa: RF02
    )
