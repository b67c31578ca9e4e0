-- The launches that have not begun, in the order in which they start. A shipment from stock is no work to launch.
-- One row per such launch.
with begun as (
    select job_id from jobs
    where remaining is not null or ticks(fixed_start) <= $now
)

select
    launches.start_at,
    launches.job_id,
    launches.element_id
from launches
anti join begun on launches.job_id = begun.job_id
where launches.element_id <> '(stock)'
order by launches.start_at, launches.job_id
