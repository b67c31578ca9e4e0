-- A resource is held from the start of the changeover, or else of the job, until the finish or the end of the setup.
-- With an until_job, it is held until that job has finished too.
-- One row per row of resource_use with other times.
with measured as (
    select
        checked_holds.job_id,
        checked_holds.element_id,
        checked_holds.during,
        checked_holds.from_at,
        checked_holds.to_at,
        checked_holds.held_at,
        greatest(checked_holds.finish_at, checked_holds.until_at) as finish_at,
        checked_times.setup_ticks,
        case
            when checked_holds.during <> 'setup'
                then checked_holds.to_at = greatest(checked_holds.finish_at, checked_holds.until_at)
            when crew_work.row_id is null or checked_times.setup_ticks = 0
                then checked_holds.to_at = checked_holds.start_at + checked_times.setup_ticks
            else
                crew_work.setup_ticks = checked_times.setup_ticks
                and crew_work.set_up_open = 1
                and checked_holds.to_at = crew_work.set_up_at
        end as ends_in_time
    from checked_holds
    inner join checked_times on checked_holds.row_id = checked_times.row_id
    left join crew_work on checked_holds.row_id = crew_work.row_id
)

select
    job_id,
    element_id,
    setup_ticks,
    moment(from_at) as from_at,
    moment(to_at) as to_at,
    moment(held_at) as held_at,
    moment(finish_at) as finish_at,
    case when during = 'setup' then 'wrong_setup_hold' else 'wrong_hold' end as fault,
    count(*) over (partition by true) as faults
from measured
where not coalesce(from_at = held_at and ends_in_time, false)
order by job_id, element_id, fault
