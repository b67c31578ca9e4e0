-- One row per new lot that does not take its first route, and per part of a line but the last.
select
    case when named_lots.source = 'purchase' then 'buy' else 'route' end as choice,
    named_lots.order_id,
    named_lots.item_id,
    named_lots.due,
    named_lots.lot_id,
    named_lots.lot_id || named_lots.first_suffix as job_id,
    named_lots.route,
    named_lots.quantity,
    span(chosen_lots.saved_ticks) as lateness_saved,
    chosen_lots.saved_order_id
from named_lots
inner join chosen_lots
    on
        named_lots.order_id = chosen_lots.order_id
        and ticks(named_lots.due) = chosen_lots.due_at
        and named_lots.item_id = chosen_lots.item_id
        and named_lots.number = chosen_lots.number
where named_lots.rank > 1 and named_lots.wip_key is null
union all
select
    'part shipment' as choice,
    line_ends.order_id,
    item_rules.item_id,
    line_ends.due,
    null as lot_id,
    line_ends.job_id,
    null as route,
    line_ends.quantity,
    span(line_ends.saved_ticks) as lateness_saved,
    line_ends.order_id as saved_order_id
from line_ends
inner join item_rules on line_ends.item_key = item_rules.item_key
where line_ends.part is not null
qualify line_ends.part < max(line_ends.part) over (partition by line_ends.order_key, line_ends.item_key)
order by due, order_id, item_id, job_id
