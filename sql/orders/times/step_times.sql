-- How long it takes from the start of a step until its lot can be used, with no queues, in ticks: a fixed part, and a
-- part for each piece started. A `tail` counts every hour as open. A `slow_tail` stretches work over its calendar's
-- week, and adds the longest time for which that is closed.
-- One row per item and step.
with steps as (
    select
        item_steps.step_key,
        item_steps.item_key,
        item_steps.lag,
        item_steps.lot_time as setup_time,
        item_steps.piece_time * item_steps.share as run_time,
        case when item_rules.source = 'routing' then item_steps.lot_time else item_rules.lead_time end as clock_time,
        coalesce(open_weeks.stretch, 1) as stretch,
        coalesce(open_weeks.longest_gap, 0) as gap
    from item_steps
    inner join item_rules on item_steps.item_key = item_rules.item_key
    left join elements on item_steps.element_id = elements.element_id
    left join open_weeks on coalesce(item_rules.calendar_id, elements.calendar_id) = open_weeks.calendar_id
    where not item_steps.ships
)

select
    step_key,
    item_key,
    $unit * sum(clock_time + lag) over from_here as tail,
    $unit * sum(run_time) over from_here as tail_each,
    $unit * (sum(setup_time * stretch + lag) over from_here + max(gap) over from_here) as slow_tail,
    $unit * sum(run_time * stretch) over from_here as slow_tail_each
from steps
window from_here as (partition by item_key order by step_key desc rows unbounded preceding)
