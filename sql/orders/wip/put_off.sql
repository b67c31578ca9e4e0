-- The running steps in the table put_off wait for their turn, and are not frozen. The time until such a step's
-- ready_at includes that wait, so the step takes no longer than its routing says.
update wip_steps
set
    fixed_at = null,
    duration = least(duration, estimate),
    hindrance = if(put_off.lacks_resource = 1, 'no resource', 'no unit'),
    holder_row_id = put_off.holder
from put_off
where wip_steps.row_id = put_off.row_id
