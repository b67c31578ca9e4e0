-- The pins, with each job under today's id. The previous plan knows which job a pin stood for, even where the job's lot
-- became a work order many days ago. If that job is gone, the pin's own id counts again.
-- A pin with no element and no start takes both from the previous plan: what the pin held there, or else the place.
-- One row per row of pins.
with tracked as (
    select
        pin_targets.row_id,
        pin_targets.pinned_as,
        pin_targets.element_id,
        pin_targets.start_at,
        previous_pins.element_id as held_element_id,
        previous_pins.start_at as held_at,
        coalesce(previous_pins.job_id, pin_targets.job_id) as previous_job_id,
        pin_targets.element_id is null and pin_targets.start_at is null as stays
    from pin_targets
    left join previous_pins on pin_targets.pinned_as = previous_pins.pinned_as
)

select
    tracked.row_id,
    tracked.pinned_as,
    coalesce(jobs.job_id, tracked.pinned_as) as job_id,
    case when tracked.stays then coalesce(tracked.held_element_id, previous_jobs.element_id) else tracked.element_id end
        as element_id,
    case when tracked.stays then moment(coalesce(tracked.held_at, previous_jobs.start_at)) else tracked.start_at end
        as start_at,
    previous_jobs.element_id as previous_element_id
from tracked
left join previous_jobs on tracked.previous_job_id = previous_jobs.previous_job_id
left join jobs on previous_jobs.job_id = jobs.job_id
