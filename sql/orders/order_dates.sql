-- The lines of one order that share a due date share their lots. An order's later dates are ORDER#2, ORDER#3 and so on.
-- One row per order and due date. Keys rise in the order in which stock is given out.
with dates as (
    select
        order_id,
        due,
        min(priority) as priority,
        row_number() over (partition by order_id order by due) as number
    from orders
    group by order_id, due
)

select
    cast(row_number() over (order by due asc, priority asc nulls last, order_id asc) as integer) as order_key,
    order_id,
    due,
    case
        when regexp_matches(order_id, '[/"]|.#[0-9]+$', 's') then '"' || replace(order_id, '"', '""') || '"'
        else order_id
    end || case when number > 1 then '#' || number else '' end as id_part
from dates
