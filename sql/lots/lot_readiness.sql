-- When each purchase would arrive if it were ordered now.
-- One row per purchase, unless the plant has no now; sql/lots/made_readiness.sql adds the lots above.
select
    lots.lot_id,
    $now + ticks(schedule.finish_at) - ticks(schedule.start_at) as ready_at
from lots
inner join schedule on lots.last_job = schedule.job_id
where lots.source = 'purchase' and lots.wip_id is null and $now is not null
