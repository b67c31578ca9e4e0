-- One row per movement of an item's stock. What arrives at a moment comes before what is taken then.
with opening as (
    select least(moment($now), first_start) as opened_at
    from summary
),

drawn as (
    select
        supply_id,
        sum(quantity) as quantity
    from allocations
    group by supply_id
),

moves as (
    select
        supplies.item_id,
        greatest(supplies.available_at, opening.opened_at) as moved_at,
        case when supplies.available_at is null then 'on hand' else 'receipt' end as movement,
        sum(supplies.quantity) as change
    from supplies
    cross join opening
    group by all
    union all by name
    select
        lots.item_id,
        schedule.finish_at as moved_at,
        case when lots.source = 'purchase' then 'purchase' else 'work order' end as movement,
        lots.good_quantity as change,
        schedule.job_id,
        lots.order_id
    from lots
    inner join schedule on lots.last_job = schedule.job_id
    where lots.good_quantity is not null
    union all by name
    select
        co_product_lots.item_id,
        schedule.finish_at as moved_at,
        'co-product' as movement,
        co_product_lots.quantity as change,
        schedule.job_id,
        lots.order_id
    from co_product_lots
    inner join lots on co_product_lots.lot_id = lots.lot_id
    inner join schedule on lots.last_job = schedule.job_id
    union all by name
    select
        allocations.item_id,
        case when allocations.work_order_id is null then schedule.finish_at else schedule.start_at end as moved_at,
        case when allocations.work_order_id is null then 'delivered' else 'used' end as movement,
        -sum(allocations.quantity) as change,
        allocations.job_id,
        allocations.order_id
    from allocations
    inner join schedule on allocations.job_id = schedule.job_id
    group by all
    union all by name
    select
        supplies.item_id,
        greatest(supplies.expires_at, supplies.available_at) as moved_at,
        'expired' as movement,
        coalesce(drawn.quantity, 0) - supplies.quantity as change
    from supplies
    left join drawn on supplies.supply_id = drawn.supply_id
    where
        supplies.quantity > coalesce(drawn.quantity, 0)
        and supplies.expires_at <= (select summary.last_finish from summary)
)

select
    moves.item_id,
    moves.moved_at,
    moves.movement,
    moves.change,
    sum(moves.change) over (
        partition by moves.item_id
        order by moves.moved_at, moves.change < 0, moves.movement, moves.job_id, moves.change
        rows unbounded preceding
    ) as balance,
    coalesce(items.safety_stock, 0) as safety_stock,
    moves.job_id,
    moves.order_id
from moves
left join items on moves.item_id = items.item_id
order by moves.item_id, moves.moved_at, moves.change < 0, moves.movement, moves.job_id, moves.change
