-- When the lots of one level would be ready if they waited only for purchases and receipts.
-- One row per lot that has such a thing below it.
select
    feeds.taker_id as lot_id,
    max(coalesce(lot_readiness.ready_at, feeds.available_at) + feeds.lag + feeds.rest) as ready_at
from feeds
left join lot_readiness on feeds.lot_id = lot_readiness.lot_id
where feeds.taker_level = $level
group by feeds.taker_id
