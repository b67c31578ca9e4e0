-- What each job works on: the pieces that its step has left to do, or those of its load.
-- One row per job of a lot, and per job that ships an order line.
select
    lot_jobs.job_id,
    named_lots.lot_id,
    named_lots.item_id,
    cast(printf('%.12g', lot_jobs.size) as decimal(38, 12)) as quantity,
    named_lots.order_id
from lot_jobs
inner join named_lots on lot_jobs.lot_key = named_lots.lot_key
union all
select
    named_lots.lot_id || '/done' as job_id,
    named_lots.lot_id,
    named_lots.item_id,
    named_lots.good as quantity,
    named_lots.order_id
from named_lots
where named_lots.last_suffix = '/done'
union all
select
    line_ends.job_id,
    null as lot_id,
    item_rules.item_id,
    line_ends.quantity,
    line_ends.order_id
from line_ends
inner join item_rules on line_ends.item_key = item_rules.item_key
where line_ends.ships
