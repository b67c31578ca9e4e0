-- Where each need gets its quantity, for the items that are not walked. An item's needs and its supplies each lie end
-- to end along one line, and a take is where two of them overlap. Less than one lot_multiple is ever left over, so a
-- need takes from its order's lot and from one earlier lot at most.
-- One row per need and the lot or supply that it takes from.
with queued as materialized (
    select
        needs.*,
        needs.through - needs.quantity as before,
        item_rules.stock,
        item_rules.lot_multiple is not null as is_rounded
    from needs
    inner join item_rules on needs.item_key = item_rules.item_key
    where not item_rules.is_walked
),

supplied as materialized (
    select * from queued
    where before < stock
),

shelves as materialized (
    select
        item_rules.item_key,
        supplies.supply_id,
        sum(supplies.quantity) over (partition by supplies.item_id order by supplies.supply_id) as through,
        sum(supplies.quantity) over (partition by supplies.item_id order by supplies.supply_id)
        - supplies.quantity as before
    from supplies
    inner join item_rules on supplies.item_id = item_rules.item_id
),

rounded as (
    select * from queued
    where is_rounded
),

rounded_lots as (
    select lot_sizes.*
    from lot_sizes
    semi join rounded on lot_sizes.item_key = rounded.item_key
),

overlapping as (
    -- The supply in which a need begins.
    select
        supplied.*,
        shelves.supply_id,
        least(supplied.through, shelves.through) - supplied.before as taken
    from supplied
    asof join shelves on supplied.item_key = shelves.item_key and supplied.before >= shelves.before
    union all by name
    -- The supplies that begin within a need.
    select
        supplied.*,
        shelves.supply_id,
        least(supplied.through, shelves.through) - shelves.before as taken
    from shelves
    asof join supplied on shelves.item_key = supplied.item_key and shelves.before > supplied.before
    union all by name
    select
        queued.*,
        lot_sizes.lot_key,
        queued.through - greatest(queued.before, lot_sizes.covered) as taken
    from queued
    inner join lot_sizes on queued.order_key = lot_sizes.order_key and queued.item_key = lot_sizes.item_key
    union all by name
    select
        rounded.*,
        earlier.lot_key,
        least(rounded.through, earlier.covered + earlier.quantity) - rounded.before as taken
    from rounded
    asof join rounded_lots as earlier on rounded.item_key = earlier.item_key and rounded.order_key > earlier.order_key
)

select
    order_key,
    item_key,
    taker_key,
    step_key,
    taken as quantity,
    lot_key,
    supply_id,
    need_at
from overlapping
where taken > 0
