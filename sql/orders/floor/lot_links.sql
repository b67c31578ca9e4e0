-- Which step of a lot follows which.
-- One row per such pair.
with followed as (
    select
        position,
        row_id,
        unnest(follows) as step_key
    from lot_steps
)

select
    earlier.row_id as from_row,
    followed.row_id as to_row,
    earlier.lag,
    case when earlier.transfer_batch < earlier.pieces then earlier.transfer_batch / earlier.pieces end as share
from followed
inner join lot_steps as earlier on followed.position = earlier.position and followed.step_key = earlier.step_key
