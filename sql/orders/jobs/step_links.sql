-- Which step of a lot follows which. Each step is named by the row of its first load in lot_jobs.
-- In an open work order, the steps before one on its branch may all be finished. Then it follows no step.
-- With no order of its own, lag() streams along the rows of lot_jobs as they are stored, and saves a sort.
-- One row per such pair.
with in_line as (
    select
        lag(rowid) over () as from_row,
        rowid as to_row,
        follows is null and lag(lot_key) over () = lot_key and lag(branch) over () = branch as follows_step_before
    from lot_jobs
    where number = 1
),

named as (
    select
        lot_key,
        rowid as to_row,
        unnest(follows) as step
    from lot_jobs
    where number = 1 and follows is not null
)

select
    from_row,
    to_row
from in_line
where follows_step_before
union all
select
    earlier.rowid as from_row,
    named.to_row
from named
inner join lot_jobs as earlier on named.lot_key = earlier.lot_key and named.step = earlier.step
where earlier.number = 1
