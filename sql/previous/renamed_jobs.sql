-- The old jobs whose lot has another id now. A lot that is gone gives way where another has taken its id.
-- One row per such job. Its id is its lot's and one more part, or two. A job that ships belongs to no lot.
with lots_now as (
    select
        old_lots.lot_id,
        coalesce(
            lot_pairs.new_id,
            old_lots.lot_id || case when old_lots.lot_id in (select new_lots.lot_id from new_lots) then ' (gone)' end,
            old_lots.lot_id
        ) as new_id
    from old_lots
    left join lot_pairs on old_lots.lot_id = lot_pairs.old_id
),

in_lots as (
    select
        old_schedule.job_id,
        coalesce(near.lot_id, far.lot_id) as lot_id,
        coalesce(near.new_id, far.new_id) as new_lot_id
    from old_schedule
    left join lots_now as near on regexp_replace(old_schedule.job_id, '/[^/]*$', '') = near.lot_id
    left join lots_now as far on regexp_replace(old_schedule.job_id, '/[^/]*/[^/]*$', '') = far.lot_id
    where old_schedule.element_id <> '(stock)' or ends_with(old_schedule.job_id, '/done')
)

select
    job_id as old_id,
    new_lot_id || substr(job_id, length(lot_id) + 1) as new_id
from in_lots
where new_lot_id <> lot_id
