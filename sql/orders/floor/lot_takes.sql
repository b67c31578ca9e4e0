-- Every load of a step waits for the step's components. One for which bom names no step is needed by each branch that
-- the lot begins with.
-- One row per take from a lot or a receipt, and job that waits for it.
with awaited as (
    select
        named_takes.rowid as take_id,
        named_takes.item_id,
        named_takes.from_job,
        named_takes.lag,
        supplies.available_at,
        lot_steps.row_id,
        lot_steps.position,
        lot_steps.is_first
    from named_takes
    inner join lot_steps on named_takes.job_id = lot_steps.job_id
    left join supplies on named_takes.supply_id = supplies.supply_id
    where named_takes.from_job is not null or supplies.available_at is not null
),

takers as (
    select
        take_id,
        row_id
    from awaited
    union all
    select
        awaited.take_id,
        branches.row_id
    from awaited
    inner join named_lots on awaited.position = named_lots.rowid
    inner join lot_steps as branches on awaited.position = branches.position and awaited.row_id <> branches.row_id
    anti join bom on named_lots.item_id = bom.parent_id and awaited.item_id = bom.component_id and bom.step is not null
    where awaited.is_first and len(branches.follows) = 0 and not branches.has_started
)

select
    awaited.from_job,
    lot_loads.job_id,
    awaited.lag,
    awaited.available_at
from takers
inner join awaited on takers.take_id = awaited.take_id
inner join lot_loads on takers.row_id = lot_loads.row_id
order by takers.take_id, lot_loads.row_id, lot_loads.number
