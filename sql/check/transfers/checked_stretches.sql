-- The stretches in which the two jobs of a link work without a break, and the batches that the earlier job finishes
-- in each, or the later job begins. `$rounding` ticks of working time are allowed on both sides.
-- Within a stretch, the job has done `x` of its run at `origin_at + x`.
-- One row per link with several batches, side and stretch.
with sides as (
    select
        links.link_id,
        links.share,
        links.batches,
        names.side,
        case when names.side = 'gives' then links.from_hours_key else links.to_hours_key end as hours_key,
        case when names.side = 'gives' then links.from_start_at else links.to_start_at end as start_at,
        case when names.side = 'gives' then links.from_finish_at else links.to_finish_at end as finish_at,
        case when names.side = 'gives' then links.from_run_ticks else links.to_run_ticks end as run_ticks
    from checked_transfers as links
    cross join (values ('gives'), ('takes')) as names (side)
    where links.batches > 1
),

stretches as (
    select
        sides.link_id,
        sides.side,
        sides.batches,
        sides.run_ticks,
        sides.run_ticks * sides.share as batch_ticks,
        greatest(sides.start_at, pieces.from_at) as from_at,
        least(sides.finish_at, pieces.to_at) as to_at
    from sides
    left join checked_hours as pieces
        on
            sides.hours_key = pieces.hours_key
            and pieces.is_open = 1
            and pieces.from_at // $width = pieces.bucket -- noqa: RF02
            and sides.start_at < pieces.to_at
            and sides.finish_at > pieces.from_at
),

-- How much of the run is done as the stretch ends, moved by the rounding in the job's favour.
progress as (
    select
        link_id,
        side,
        batches,
        batch_ticks,
        run_ticks,
        from_at,
        to_at,
        run_ticks + (to_at - from_at) + case when side = 'gives' then $rounding else -$rounding end
        - sum(to_at - from_at) over (partition by link_id, side order by from_at desc) as done_ticks
    from stretches
),

counted as (
    select
        link_id,
        side,
        batch_ticks,
        run_ticks,
        from_at,
        to_at - done_ticks as origin_at,
        case
            when side = 'takes' then least(batches, greatest(1, cast(ceil(done_ticks / batch_ticks) as bigint)))
            when done_ticks >= run_ticks then batches
            else least(batches - 1, greatest(0, cast(floor(done_ticks / batch_ticks) as bigint)))
        end as last_batch
    from progress
)

select
    link_id,
    side,
    batch_ticks,
    run_ticks,
    last_batch,
    cast(origin_at as bigint) as origin_at,
    1 + coalesce(
        lag(last_batch) over (partition by link_id, side order by from_at), case when side = 'takes' then 1 else 0 end
    ) as first_batch
from counted
