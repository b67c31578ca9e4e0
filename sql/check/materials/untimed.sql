-- Lots and order lines that have no time in the plan.
-- One row per such movement.
select
    item_id,
    kind,
    job_id,
    abs(quantity) as quantity,
    count(*) over (partition by true) as faults
from material_moves
where moved_at is null and kind not in ('stock', 'spare')
order by item_id, kind, job_id
