-- One row per row of wip that is running on a machine with no unit left, with a row that holds one.
with started as (
    select
        wip_steps.*,
        coalesce('equipment ' || elements.equipment_id, 'element ' || elements.element_id) as machine
    from wip_steps
    inner join elements on wip_steps.element_id = elements.element_id
    where wip_steps.duration > 0
)

select
    waiting.row_id,
    min(holding.row_id) as other_row_id,
    wip_lots.work_order_id,
    waiting.element_id,
    count(*) over () as faults
from started as waiting
inner join started as holding on waiting.machine = holding.machine and holding.hindrance is null
inner join wip_lots on waiting.wip_key = wip_lots.wip_key
where waiting.hindrance = 'no unit'
group by waiting.row_id, wip_lots.work_order_id, waiting.element_id
order by waiting.row_id
