-- Resources that are to be held until a step that the routing lacks, or that comes before their own.
-- One row per such row of step_resources.
select
    row_id,
    item_id,
    step,
    until_step,
    count(*) over () as faults
from step_holds
where
    until_step < step
    or (
        until_step is not null
        and not exists (
            from routings
            where routings.item_id = step_holds.item_id and routings.step = step_holds.until_step
        )
    )
order by row_id
