-- The share of a lot's started pieces that reaches each step, and the share that ends good.
-- Of a step's alternatives, the least yield counts.
-- One row per step of an item that loses pieces.
with steps as (
    select
        item_id,
        step,
        cast(coalesce(min(yield), 1) as double) as step_yield
    from routings
    group by item_id, step
)

select
    item_id,
    step,
    coalesce(product(step_yield) over (
        partition by item_id order by step rows between unbounded preceding and 1 preceding
    ), 1) as share,
    greatest(product(step_yield) over (partition by item_id), 1e-12) as good_share
from steps
qualify good_share < 1
