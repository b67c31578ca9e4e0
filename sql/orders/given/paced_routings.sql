-- The routings, with run_time for one piece. In an oven, run_time stays that of one load, whatever `per` says.
-- One row per row of routings.
select
    rowid as row_id,
    item_id,
    step,
    element_id,
    setup_time,
    case
        when per is null then run_time
        when element_id in (
            select elements.element_id from elements
            where elements.batch_capacity is not null
        ) then run_time
        else run_time / cast(per as double)
    end as run_time,
    lag,
    max_lag,
    family,
    transfer_batch,
    after,
    preference
from routings
