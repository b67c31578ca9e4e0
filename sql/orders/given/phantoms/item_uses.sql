-- item_uses with the phantoms of one level replaced by their components. Those of the levels below are gone already.
-- One row per step of a parent, component that it takes, and dates between which it does.
with phantoms as (
    select item_key
    from item_rules
    where is_phantom and level = $level
),

flattened as (
    select item_uses.*
    from item_uses
    anti join phantoms on item_uses.item_key = phantoms.item_key
    union all by name
    select
        above.parent_key,
        above.step_key,
        below.item_key,
        below.level,
        greatest(above.valid_from, below.valid_from) as valid_from,
        least(above.valid_to, below.valid_to) as valid_to,
        cast(printf('%.14g', least(cast(above.quantity as double) * below.quantity, 1e13)) as decimal(38, 12))
            as quantity,
        above.slack * below.quantity + below.slack * above.quantity
        + 1e-12 + 1e-13 * above.quantity * below.quantity as slack,
        below.row_id,
        least(above.max_lag, below.max_lag) as max_lag
    from item_uses as above
    inner join phantoms on above.item_key = phantoms.item_key
    inner join item_uses as below on above.item_key = below.parent_key
)

select
    parent_key,
    step_key,
    item_key,
    level,
    valid_from,
    valid_to,
    sum(quantity) as quantity,
    sum(slack) as slack,
    min(row_id) as row_id,
    min(max_lag) as max_lag
from flattened
group by parent_key, step_key, item_key, level, valid_from, valid_to
