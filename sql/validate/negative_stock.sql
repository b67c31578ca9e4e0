-- One row per row of stock with less than nothing.
select
    rowid as row_id,
    item_id,
    count(*) over (partition by true) as faults
from stock
where quantity < 0
order by row_id
