-- The uses of components that cannot wait in stock: bom gives a max_lag, the component's last step has a max_lag, or
-- the component holds a resource until it is used. `max_lag` is that of bom.
-- One row per step of a parent and such component.
with perishable as (
    select item_rules.real_key as item_key
    from item_rules
    inner join item_steps on item_rules.item_key = item_steps.item_key
    where item_steps.is_last and item_steps.max_lag is not null
    union
    select item_rules.real_key as item_key
    from item_rules
    inner join step_holds on item_rules.item_id = step_holds.item_id
    where step_holds.until_used
)

select
    step_key,
    item_key,
    min(max_lag) as max_lag
from item_uses
where max_lag is not null or item_key in (select perishable.item_key from perishable)
group by step_key, item_key
