-- Alternatives for one step that give different lags. An empty cell takes the others' value.
-- One row per such row of routings, with the step's first row that has a lag.
with firsts as (
    select
        item_id,
        step,
        min(row_id) as row_id,
        arg_min(lag, row_id) as lag
    from shared_steps
    where lag is not null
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
where shared_steps.lag <> firsts.lag
order by shared_steps.row_id
