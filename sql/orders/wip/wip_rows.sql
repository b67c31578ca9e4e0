-- The reports from the floor, each at a step of its item. Rows that agree in id, item and quantity are one work order.
-- A step that the routing lacks stands for the next one that it has, or else its last, and what is said of it is void.
-- One row per open row of wip that has a known item and a quantity.
with reports as (
    select
        wip.*,
        item_rules.item_key,
        item_rules.item_id as recipe_id,
        case when item_rules.source = 'routing' then wip.step end as given_step,
        cast(dense_rank() over (order by wip.work_order_id, wip.item_id, wip.quantity) as integer) as wip_key
    from open_wip as wip
    left join wip_recipes on wip.row_id = wip_recipes.row_id
    inner join item_rules on coalesce(wip_recipes.recipe_id, wip.item_id) = item_rules.item_id
    where wip.quantity > 0 and wip.work_order_id is not null
),

located as (
    select
        reports.*,
        item_steps.step_key,
        item_steps.step as taken_step,
        coalesce(reports.given_step = item_steps.step, true) as is_known_step
    from reports
    inner join item_steps on reports.item_key = item_steps.item_key and not item_steps.ships
    where coalesce(item_steps.step >= reports.given_step or item_steps.is_last, true)
    qualify row_number() over (partition by reports.row_id order by item_steps.step_key) = 1
)

select
    row_id,
    wip_key,
    work_order_id,
    item_id,
    recipe_id,
    item_key,
    quantity,
    given_step,
    taken_step,
    step_key,
    is_known_step,
    case when is_known_step then coalesce(done, 0) else 0 end as done,
    case when is_known_step then ticks(started_at) end as started_at,
    case when is_known_step then ticks(ready_at) end as ready_at,
    case when is_known_step then scrapped end as scrapped,
    is_known_step and is_closed as is_closed,
    received,
    element_id,
    order_id,
    ticks(due) as due_at
from located
