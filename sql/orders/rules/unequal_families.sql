-- Alternatives for one step that give different families. An empty cell takes the others' value.
-- One row per such row of routings, with the step's first row that has a family.
with firsts as (
    select
        item_id,
        step,
        min(row_id) as row_id,
        arg_min(family, row_id) as family
    from shared_steps
    where family is not null
    group by item_id, step
)

select
    shared_steps.row_id,
    firsts.row_id as other_row_id,
    shared_steps.item_id,
    shared_steps.step,
    count(*) over () as faults
from shared_steps
inner join firsts on shared_steps.item_id = firsts.item_id and shared_steps.step = firsts.step
where shared_steps.family <> firsts.family
order by shared_steps.row_id
