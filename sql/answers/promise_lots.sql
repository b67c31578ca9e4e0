-- How much is made or bought for each order, by this table of lots. One row per order and item.
select
    order_id,
    item_id,
    sum(quantity) as quantity
from $lots
group by order_id, item_id
