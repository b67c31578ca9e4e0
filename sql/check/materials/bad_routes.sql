-- A new lot of an item with several routes has a job for each step of one route, on an element of that step.
-- One row per lot that lacks such a job.
with routed as (
    select
        lots.lot_id,
        lots.item_id,
        lots.item_id || coalesce(' (route ' || lots.route || ')', '') as recipe_id
    from lots
    where
        lots.source = 'routing' and lots.wip_id is null
        and lots.item_id in (
            select checked_routings.real_id from checked_routings
            where checked_routings.item_id <> checked_routings.real_id
        )
),

steps as (
    select
        routed.lot_id,
        routed.item_id,
        count(schedule.job_id) as jobs
    from routed
    left join checked_routings as routings on routed.recipe_id = routings.item_id
    left join schedule
        on routed.lot_id || routings.suffix = schedule.job_id and routings.element_id = schedule.element_id
    group by routed.lot_id, routed.item_id, routings.step
)

select
    lot_id,
    item_id,
    count(*) over (partition by true) as faults
from steps
group by lot_id, item_id
having min(jobs) = 0
order by lot_id
