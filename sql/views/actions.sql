-- One row per new lot, and per receipt to expedite, postpone or cancel. A receipt is postponed if it comes a week or
-- more before its first use, and cancelled if nothing uses it, unless its item keeps a safety stock.
-- One row also for each time that an item is below its safety stock, from views/actions/shortfalls.sql.
-- One row also for each part that ships ahead of the rest of its line.
-- Only the first six orders are handed down from lot to lot, so the cost does not grow with orders times components.
with recursive
links as materialized (
    select distinct
        coalesce('lot ' || lot_id, 'supply ' || supply_id) as giver,
        coalesce('lot ' || work_order_id, 'job ' || job_id) as taker
    from allocations
),

handed_down as (
    select
        'job ' || job_id as giver,
        order_id,
        due
    from order_lines
    union all
    select
        links.giver,
        handed_down.order_id,
        min(handed_down.due) as due
    from handed_down
    inner join links on handed_down.giver = links.taker
    group by links.giver, handed_down.order_id
    qualify row_number() over (partition by links.giver order by min(handed_down.due), handed_down.order_id) <= 6
),

firsts as (
    select
        giver,
        order_id,
        min(due) as due
    from handed_down
    group by giver, order_id
),

served as (
    select
        giver,
        array_to_string(list(order_id order by due, order_id)[:5], ', ')
        || case when count(*) > 5 then ' and more' else '' end as order_ids
    from firsts
    group by giver
),

judged as (
    select
        receipts.*,
        moment(greatest(
            ticks(receipts.available_at) - span_ticks(least(coalesce(items.lead_time, 0), $longest)),
            coalesce($now, -$never)
        )) as shipped_at,
        case
            when receipts.expedite_to is not null then 'expedite'
            when ticks(receipts.available_at) <= $now or items.safety_stock > 0 then null
            when ticks(receipts.need_at) - ticks(receipts.available_at) >= 7 * 86400 // $unit_seconds * $unit
                then 'postpone'
            when receipts.used = 0 and items.item_id is not null then 'cancel'
        end as action
    from receipts
    left join items on receipts.item_id = items.item_id
),

reasoned as (
    select
        *,
        case choice
            when 'buy' then 'It is bought and not made, which saves '
            when 'route' then 'It takes the route ' || route || ', which saves '
            else 'It ships ahead of the rest of the line, which saves '
        end
        || 'about ' || case
            when lateness_saved * $unit_seconds >= 2 * 86400
                then cast(round(lateness_saved * $unit_seconds / 86400) as bigint) || ' days'
            when lateness_saved * $unit_seconds >= 2 * 3600
                then cast(round(lateness_saved * $unit_seconds / 3600) as bigint) || ' hours'
            else cast(ceil(lateness_saved * $unit_seconds / 60) as bigint) || ' minutes'
        end
        || ' of lateness'
        || coalesce(', most of it for the order ' || nullif(saved_order_id, order_id), '') || '.' as why
    from choices
),

listed as (
    select
        case when lots.source = 'purchase' then 'order' else 'release' end as action,
        coalesce(purchases.order_at, work_orders.start_at) as act_by,
        lots.item_id,
        lots.quantity,
        case
            when purchases.overdue
                then moment(coalesce($now, 0) + greatest(
                    ticks(purchases.need_at) - ticks(purchases.order_at) - span_ticks(purchases.overdue_by), 0
                ))
            else coalesce(purchases.need_at, work_orders.finish_at)
        end as need_at,
        case when purchases.overdue then purchases.need_at end as available_at,
        coalesce(purchases.overdue, false) as overdue,
        lots.lot_id,
        lots.route,
        reasoned.why,
        'lot ' || lots.lot_id as giver
    from lots
    left join purchases on lots.last_job = purchases.job_id
    left join work_orders on lots.lot_id = work_orders.work_order_id
    left join reasoned on lots.lot_id = reasoned.lot_id
    where lots.wip_id is null
    union all by name
    select
        'ship part' as action,
        schedule.finish_at as act_by,
        reasoned.item_id,
        reasoned.quantity,
        schedule.finish_at as need_at,
        false as overdue,
        reasoned.why,
        'job ' || reasoned.job_id as giver
    from reasoned
    inner join schedule on reasoned.job_id = schedule.job_id
    where reasoned.lot_id is null
    union all by name
    select
        action,
        case when action = 'expedite' then coalesce(moment($now), expedite_to) else shipped_at end as act_by,
        item_id,
        quantity,
        case when action = 'expedite' then greatest(expedite_to, moment($now)) else need_at end as need_at,
        available_at,
        action = 'expedite' as overdue,
        'supply ' || supply_id as giver
    from judged
    where action is not null
    union all by name
    select
        'below safety stock' as action,
        from_at as act_by,
        item_id,
        quantity,
        from_at as need_at,
        to_at as available_at,
        false as overdue
    from shortfalls
)

select
    listed.action,
    case when listed.overdue then coalesce(moment($now), listed.act_by) else listed.act_by end as act_by,
    listed.item_id,
    listed.quantity,
    items.unit,
    listed.need_at,
    listed.available_at,
    listed.overdue,
    served.order_ids,
    listed.lot_id,
    listed.route,
    listed.why
from listed
left join items on listed.item_id = items.item_id
left join served on listed.giver = served.giver
order by listed.overdue desc, listed.act_by asc, listed.item_id asc, listed.giver asc
