-- Why rows of stock are not used.
-- One row per reason.
select
    reason,
    count(*) as row_count
from judged_stock
where reason is not null
group by reason
order by reason
