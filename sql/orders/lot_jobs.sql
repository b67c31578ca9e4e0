-- The steps of every lot, and the jobs that ship. A job is released when the last receipt that it takes arrives.
-- One row per job, with the steps of a lot in consecutive rows.
with receipts as (
    select
        item_rules.item_key,
        item_rules.stock,
        stock.available_at,
        item_rules.stock - sum(stock.quantity) over (
            partition by stock.item_id order by stock.available_at desc, stock.rowid desc
        ) as covered
    from stock
    inner join item_rules on stock.item_id = item_rules.item_id
    where stock.quantity > 0 and stock.available_at is not null
),

receipt_needs as (
    select
        needs.order_key,
        needs.step_key,
        needs.item_key,
        needs.through
    from needs
    where exists (
        select 1 from receipts
        where receipts.item_key = needs.item_key and receipts.stock > needs.through - needs.quantity
    )
),

releases as (
    select
        receipt_needs.order_key,
        receipt_needs.step_key,
        max(receipts.available_at) as release
    from receipt_needs
    asof join receipts on receipt_needs.item_key = receipts.item_key and receipt_needs.through > receipts.covered
    group by receipt_needs.order_key, receipt_needs.step_key
),

work as (
    select
        lot_sizes.order_key,
        item_steps.step_key,
        item_steps.id_part,
        item_steps.element_id,
        item_steps.setup_time + item_steps.run_time * cast(lot_sizes.quantity as double) as duration,
        item_steps.family,
        case when not item_steps.is_last then item_steps.lag end as lag_to_next
    from lot_sizes
    inner join item_steps on lot_sizes.item_key = item_steps.item_key and not item_steps.ships
    union all by name
    select
        line_ends.order_key,
        item_steps.step_key,
        item_steps.id_part,
        item_steps.element_id,
        0 as duration
    from line_ends
    inner join item_steps on line_ends.step_key = item_steps.step_key
    where line_ends.ships
)

select
    order_dates.id_part || work.id_part as job_id,
    work.element_id,
    work.duration,
    releases.release,
    work.family,
    work.lag_to_next
from work
inner join order_dates on work.order_key = order_dates.order_key
left join releases on work.order_key = releases.order_key and work.step_key = releases.step_key
order by work.order_key, work.step_key
