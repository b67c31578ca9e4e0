-- Steps at which one lot would take too many loads. `previous` is sql/orders/jobs/lot_steps.sql.
-- One row per such step, with its largest oven.
with crowded as (
    select
        step_key,
        min(job_id) as job_id
    from previous
    where loads > 1000
    group by step_key
),

largest as (
    select
        routings.rowid as row_id,
        routings.element_id,
        crowded.job_id
    from crowded
    inner join item_steps on crowded.step_key = item_steps.step_key
    inner join item_rules on item_steps.item_key = item_rules.item_key
    inner join routings on item_rules.item_id = routings.item_id and item_steps.step = routings.step
    inner join elements on routings.element_id = elements.element_id
    qualify row_number() over (partition by crowded.step_key order by elements.batch_capacity desc, row_id asc) = 1
)

select
    row_id,
    element_id,
    job_id,
    count(*) over () as faults
from largest
order by row_id
