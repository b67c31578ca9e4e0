-- The work of the lots on each machine that also works for stock, if every step is done on its usual element.
-- `clock_time` is how long the step keeps the whole element busy, with closed time spread evenly over the week.
-- `tail` and `slow_tail` are the time from the step's start until the lot can be used, as in step_times.
-- One row per lot and step on such a machine.
with machines as (
    select
        elements.element_id,
        $unit * coalesce(open_weeks.stretch, 1) / coalesce(elements.units, 1) as pace
    from elements
    left join open_weeks on elements.calendar_id = open_weeks.calendar_id
    where
        coalesce(elements.kind, '') not in ('unlimited', '1', '4')
        and elements.element_id in (
            select item_steps.element_id
            from lot_sizes
            inner join item_rules on lot_sizes.item_key = item_rules.item_key
            inner join item_steps on lot_sizes.item_key = item_steps.item_key
            where lot_sizes.is_for_stock or item_rules.safety_stock is not null
        )
)

select
    lot_sizes.lot_key,
    lot_sizes.is_for_stock,
    machines.element_id,
    machines.pace * (item_steps.lot_time + item_steps.piece_time * lot_sizes.quantity) as clock_time,
    step_times.tail + step_times.tail_each * lot_sizes.quantity as tail,
    step_times.slow_tail + step_times.slow_tail_each * lot_sizes.quantity as slow_tail,
    lot_sizes.need_at
from lot_sizes
inner join item_steps on lot_sizes.item_key = item_steps.item_key
inner join machines on item_steps.element_id = machines.element_id
inner join step_times on item_steps.step_key = step_times.step_key
