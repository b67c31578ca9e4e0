-- What each pin holds, as far as the inputs show. Of two pins of one job, the later row counts.
-- A pin with a start and no element keeps the job's previous element if it can, and otherwise the job's own.
-- One row per row of pins.
with places as (
    select
        job_id,
        element_id
    from jobs
    union distinct
    select
        job_id,
        element_id
    from alternatives
),

judged as (
    select
        pin_targets.row_id,
        pin_targets.pinned_as,
        pin_targets.job_id,
        pin_targets.element_id,
        pin_targets.start_at,
        coalesce(previous_places.element_id, jobs.element_id) as usual_element_id,
        case
            when pin_targets.row_id < max(pin_targets.row_id) over (partition by pin_targets.job_id) then 'repeated'
            when jobs.job_id is null then 'no such job'
            when jobs.remaining is not null then 'begun'
            when jobs.fixed_start is not null and $has_orders then 'begun'  -- noqa: RF02
            when jobs.fixed_start is not null then 'frozen'
            when pin_targets.element_id is null and pin_targets.start_at is null then 'empty'
            when pin_targets.element_id is not null and wanted_places.job_id is null then 'wrong element'
            when pin_targets.start_at < moment($now) then 'past'
            when pin_targets.start_at < jobs.release then 'before release'
        end as problem
    from pin_targets
    left join jobs on pin_targets.job_id = jobs.job_id
    left join places as wanted_places
        on pin_targets.job_id = wanted_places.job_id and pin_targets.element_id = wanted_places.element_id
    left join places as previous_places
        on pin_targets.job_id = previous_places.job_id and pin_targets.previous_element_id = previous_places.element_id
)

select
    cast(row_id + 1 as bigint) as pin_number,
    pinned_as,
    case when coalesce(problem, '') <> 'repeated' then job_id end as job_id,
    case
        when problem is null then coalesce(element_id, usual_element_id)
        when problem in ('past', 'before release') then element_id
    end as element_id,
    case when problem is null then start_at end as start_at,
    problem is null and start_at is not null as is_fixed,
    problem
from judged
order by row_id
