-- One row per row of wip with more done than a step that it follows, with the first such step's row.
select
    later.row_id,
    min(earlier.row_id) as other_row_id,
    later.work_order_id,
    count(*) over () as faults
from wip_rows as later
inner join wip_rows as earlier on later.wip_key = earlier.wip_key and later.step_key > earlier.step_key
inner join item_steps as later_steps on later.step_key = later_steps.step_key
inner join item_steps as earlier_steps on earlier.step_key = earlier_steps.step_key
where
    least(later.done, later.quantity) > earlier.done
    and coalesce(list_contains(later_steps.follows, earlier_steps.step), earlier_steps.branch = later_steps.branch)
group by later.row_id, later.work_order_id
order by later.row_id
