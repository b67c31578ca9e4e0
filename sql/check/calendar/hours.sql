-- Time cut at every edge of a shift or closure, with the working time before each piece. A piece is open when it
-- lies in no closure, and its shifts give as many units as these hours need.
-- One row per piece and bucket of time that it touches.
with edges as (
    select
        spans.hours_key,
        least(greatest(if(sides.side = 1, spans.from_at, spans.to_at), owners.first_at), owners.last_at) as edge_at,
        coalesce(min(owners.least_units), 1) as least_units,
        sum(spans.opens * sides.side) as opens,
        sum(spans.closes * sides.side) as closes
    from checked_spans as spans
    left join checked_owners as owners on spans.hours_key = owners.element_key
    cross join (values (1), (-1)) as sides (side)
    where spans.from_at < spans.to_at
    group by spans.hours_key, edge_at
),

pieces as (
    select
        hours_key,
        edge_at as from_at,
        lead(edge_at) over in_time as to_at,
        cast(sum(opens) over in_time >= least_units and sum(closes) over in_time = 0 as bigint) as is_open
    from edges
    window in_time as (partition by hours_key order by edge_at)
),

summed as (
    select
        hours_key,
        from_at,
        to_at,
        is_open,
        sum(is_open * (to_at - from_at)) over (partition by hours_key order by from_at)
        - is_open * (to_at - from_at) as worked
    from pieces
    where to_at is not null
)

select
    hours_key,
    from_at,
    to_at,
    is_open,
    cast(worked as bigint) as worked,
    unnest(generate_series(from_at // $width, (to_at - 1) // $width)) as bucket
from summed
