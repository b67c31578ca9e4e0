-- What the plant and its plan use, so that rules with nothing to look at are not run.
-- One row.
with of_jobs as (
    select
        count(*) as job_rows,
        count(release) + count(fixed_start) as bounds,
        count(remaining) as begun
    from jobs
),

of_schedule as (
    select
        count(*) as schedule_rows,
        count(setup_start_at) as changeovers
    from schedule
),

of_pins as (
    select count(*) as pins
    from pins
),

of_elements as (
    select
        count(calendar_id) as calendars,
        count(equipment_id) as equipment,
        count(batch_capacity) as ovens,
        count(efficiency) as efficiencies,
        count(case when not can_pause then 1 end) as unbroken
    from elements
)

select
    of_jobs.job_rows <> of_schedule.schedule_rows as has_other_count,
    of_jobs.bounds + of_pins.pins > 0 or $now is not null as may_be_late, -- noqa: RF02
    of_pins.pins > 0 as has_pins,
    of_jobs.begun > 0 and $now is not null as has_begun_jobs, -- noqa: RF02
    of_elements.equipment > 0 as has_equipment,
    of_elements.calendars + (select count(closures.element_id) from closures) > 0 as has_hours,
    of_schedule.changeovers + (select count(*) from setups) > 0 as has_changeovers,
    of_elements.ovens > 0 as has_ovens,
    of_elements.efficiencies > 0 as has_efficiency,
    of_elements.unbroken > 0 as has_unbroken_work,
    (select count(*) from job_resources) + (select count(shifts.units) from shifts) > 0 as has_resources,
    (select count(shifts.units) from shifts) > 0 as has_crews,
    (select count(job_resources.until_job) from job_resources) > 0 as has_stays,
    (select count(network.max_lag) from network) > 0 as has_max_lags,
    (select count(network.transfer_share) from network) > 0 as has_transfers
from of_jobs
cross join of_schedule
cross join of_pins
cross join of_elements
