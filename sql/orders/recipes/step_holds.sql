-- step_resources by recipe. `is_own` marks an element that can do the step itself.
-- One row per row of step_resources and route that has its step. A row that fits no route stays, for the rules to name.
with fitting as (
    select distinct
        step_resources.rowid as row_id,
        recipes.recipe_id
    from step_resources
    inner join recipes
        on step_resources.item_id = recipes.item_id and coalesce(step_resources.route = recipes.route, true)
    inner join routings on recipes.recipe_id = routings.item_id and step_resources.step = routings.step
    where step_resources.route is null or recipes.route is not null or recipes.rank = 1
),

named as (
    select
        step_resources.rowid as row_id,
        coalesce(fitting.recipe_id, step_resources.item_id || case
            when step_resources.item_id in (select recipes.item_id from recipes)
                then coalesce(' (route ' || step_resources.route || ')', '')
            else ''
        end) as item_id,
        step_resources.step,
        step_resources.element_id,
        step_resources.units,
        step_resources.during,
        step_resources.role,
        step_resources.preference,
        step_resources.until_step,
        coalesce(step_resources.until_used, false) as until_used
    from step_resources
    left join fitting on step_resources.rowid = fitting.row_id
)

select
    *,
    until_used or coalesce(until_step > step, false) as is_stay,
    exists (
        from routings
        where routings.item_id = named.item_id and routings.step = named.step and routings.element_id = named.element_id
    ) as is_own
from named
order by row_id, item_id
