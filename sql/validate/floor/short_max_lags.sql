-- The rows of the table $linking whose lag is longer than their max_lag.
-- One row per such row.
select
    rowid as row_id,
    count(*) over (partition by true) as faults
from $linking
where lag > max_lag
order by row_id
