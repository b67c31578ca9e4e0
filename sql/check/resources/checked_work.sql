-- checked_work again, with the work of jobs that hold resources as crew_work measures it.
-- A pause is still measured in the hours of the element.
-- One row per row of the schedule that depends on something that is not always open.
select
    crew_work.row_id,
    crew_work.run_key as hours_key,
    crew_work.starts_open,
    crew_work.finishes_open,
    crew_work.open_ticks,
    crew_work.changeover_ticks,
    checked_work.held_worked,
    checked_work.finish_worked
from crew_work
left join checked_work on crew_work.row_id = checked_work.row_id
union all
select
    row_id,
    hours_key,
    starts_open,
    finishes_open,
    open_ticks,
    changeover_ticks,
    held_worked,
    finish_worked
from checked_work
where row_id not in (select crew_work.row_id from crew_work)
