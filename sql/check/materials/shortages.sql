-- Items whose stock falls below zero. What arrives at a moment can be used at that moment.
-- One row per such item, at its first shortage.
with running as (
    select
        item_id,
        moved_at,
        sum(quantity + margin) over (partition by item_id order by moved_at asc nulls first) as balance
    from material_moves
    where moved_at is not null or kind = 'stock'
),

firsts as (
    select
        item_id,
        min(moved_at) as moved_at
    from running
    where balance < 0
    group by item_id
),

shortages as (
    select
        firsts.item_id,
        firsts.moved_at,
        -sum(
            case when coalesce(moves.moved_at <= firsts.moved_at, moves.kind = 'stock') then moves.quantity end
        ) as short,
        min(case when moves.moved_at = firsts.moved_at and moves.quantity < 0 then moves.job_id end) as job_id
    from firsts
    inner join material_moves as moves on firsts.item_id = moves.item_id
    group by firsts.item_id, firsts.moved_at
)

select
    item_id,
    moment(moved_at) as moved_at,
    short,
    job_id,
    count(*) over (partition by true) as faults
from shortages
order by item_id
