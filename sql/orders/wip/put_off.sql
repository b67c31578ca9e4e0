-- The running steps in the table put_off wait for their turn, and are not frozen.
update wip_steps
set
    fixed_at = null,
    hindrance = if(put_off.lacks_resource = 1, 'no resource', 'no unit'),
    holder_row_id = put_off.holder
from put_off
where wip_steps.row_id = put_off.row_id
