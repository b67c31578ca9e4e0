-- Why work orders are left out.
-- One row per closed status, and one for the work orders of which no piece is left in the shop.
with closed as (
    select min(lower(status)) as reason
    from wip
    where rowid not in (select open_wip.row_id from open_wip)
    group by work_order_id, item_id, quantity
    union all
    select 'received or scrapped in full' as reason
    from wip_rows
    anti join wip_lots on wip_rows.wip_key = wip_lots.wip_key
    group by wip_rows.wip_key
)

select
    reason,
    count(*) as row_count
from closed
group by reason
order by reason
