-- The lots of one level that go into a late order, with the greatest lateness among the lines that they serve.
-- One row per such lot.
select
    lot_links.lot_id,
    max(late_lots.late) as late
from lot_links
inner join late_lots on lot_links.taker_id = late_lots.lot_id
where lot_links.level = $level  -- noqa: RF02
group by lot_links.lot_id
