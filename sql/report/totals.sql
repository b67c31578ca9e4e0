-- The headline figures, and how far the page's times reach.
-- One row.
with held as (
    select
        min(setup_at) as first_at,
        max(start_at) as last_start,
        max(finish_at) as last_at
    from held_jobs
),

dues as (
    select
        min(due_at) as first_due,
        max(due_at) as last_due
    from deliveries
)

select
    summary.jobs,
    summary.products,
    summary.late_products,
    summary.engine_version,
    cast(summary.on_time_chance as double) as on_time_chance,
    (select count(*) from elements) as elements,
    cast(summary.total_lateness as double) * $unit / 1000000 as total_lateness,  -- noqa: RF02
    cast(summary.weighted_lateness as double) * $unit / 1000000 as weighted_lateness,  -- noqa: RF02
    cast(summary.total_changeover as double) * $unit / 1000000 as total_changeover,  -- noqa: RF02
    ticks(summary.first_start) / 1000000 as first_start,
    ticks(summary.last_finish) / 1000000 as last_finish,
    held.first_at / 1000000 as held_from,
    held.last_start / 1000000 as held_last_start,
    held.last_at / 1000000 as held_to,
    least(held.first_at, ticks(dues.first_due), $now) // 1000000 as earliest,  -- noqa: RF02
    greatest(ticks(summary.last_finish), ticks(dues.last_due), $now) // 1000000 as latest  -- noqa: RF02
from summary
cross join held
cross join dues
