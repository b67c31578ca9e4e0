-- Alternatives for one step that give different lags. An empty cell takes the others' value.
-- One row per such row of routings, with the step's first row that has a lag.
with firsts as (
    select item_id, step, min(rowid) as row_id, arg_min(lag, rowid) as lag
    from routings
    where lag is not null
    group by item_id, step
)

select
    routings.rowid as row_id,
    firsts.row_id as other_row_id,
    routings.item_id,
    routings.step,
    count(*) over () as faults
from routings
inner join firsts on routings.item_id = firsts.item_id and routings.step = firsts.step
where routings.lag <> firsts.lag
order by routings.rowid
