-- A digest of which jobs are frozen and when, the same in any time zone of the connection. One row, null if none is.
with frozen as (
    select
        cast($job_id as varchar) as job_id,
        cast($fixed_start as varchar) as written,
        typeof($fixed_start) = 'TIMESTAMP WITH TIME ZONE' as is_zoned
    from $relation as raw
    where $fixed_start is not null
),

spelt as (
    select concat(job_id, ' ', if(is_zoned, cast(epoch_us(cast(written as timestamptz)) as varchar), written)) as job
    from frozen
)

select md5(string_agg(job, chr(10) order by job)) as digest
from spelt
