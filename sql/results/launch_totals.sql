-- The launches' starts, added up in two parts so that the sum cannot overflow. One row.
select
    count(*) as launches,
    cast(sum(ticks(start_at) // 1000000000) as bigint) as billions,
    cast(sum(ticks(start_at) % 1000000000) as bigint) as rest
from launches
