-- The launches' starts, added up in two parts so that the sum cannot overflow.
-- One row, which also says whether there are changeovers to add up.
select
    count(*) as launches,
    cast(sum(ticks(start_at) // 1000000000) as bigint) as billions,
    cast(sum(ticks(start_at) % 1000000000) as bigint) as rest,
    (select count(*) from setups) as setups
from launches
