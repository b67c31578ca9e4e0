-- The lines of one order that share a due date share their lots. An order's later dates are ORDER#2, ORDER#3 and so on,
-- where closed lines count too, so that closing one renames nothing. Lots that no order needs belong to `(stock)`.
-- `valid_at` is the time for which rows of bom must be valid.
-- One row per order and due date, and one for stock. Keys rise in the order in which stock is given out.
with urgencies as (
    select
        order_id,
        due,
        min(priority) as priority
    from open_lines
    group by order_id, due
),

dates as (
    select
        order_id,
        due,
        row_number() over (partition by order_id order by due) as number
    from orders
    group by order_id, due
),

named as (
    select
        dates.order_id,
        dates.due,
        urgencies.priority,
        case
            when regexp_matches(dates.order_id, '[/"]|.#[0-9]+$|^\(stock\)$', 's')
                then '"' || replace(dates.order_id, '"', '""') || '"'
            else dates.order_id
        end || case when dates.number > 1 then '#' || dates.number else '' end as id_part
    from dates
    left join urgencies on dates.order_id = urgencies.order_id and dates.due = urgencies.due
    union all by name
    select
        coalesce(moment($now), min(due)) as due,
        '(stock)' as id_part
    from orders
)

select
    cast(row_number() over (
        order by order_id is null asc, due asc, priority asc nulls last, order_id asc
    ) as integer) as order_key,
    order_id,
    due,
    ticks(due) as due_at,
    ticks(due) - $due_shift as valid_at,
    id_part
from named
