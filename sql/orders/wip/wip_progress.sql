-- How far each open work order has come at each step of its item.
-- A step is finished if no piece is left for it or its row is closed. It is also finished if it has no report and lies
-- before the first step that has one, or before a step that has begun.
-- `lost` counts scrap beyond the step's yield, and `received` the pieces that are in stock, both as started pieces.
-- `lost` is negative where less is scrapped than the yield expects.
-- `quantity` is how many started pieces are still in the shop, and `good` how many good pieces they will give.
-- Both are null where nothing is lost or received.
-- One row per work order and step.
with reported as (
    select
        wip_key,
        step_key,
        max(done) as done,
        max(scrapped) as scrapped,
        max(started_at) as started_at,
        max(ready_at) as ready_at,
        bool_or(is_closed) as is_closed,
        first(element_id order by started_at desc nulls last, element_id asc) as element_id,
        first(row_id order by started_at desc nulls last, row_id asc) as row_id,
        bool_or(
            done > 0 or scrapped > 0 or is_closed
            or coalesce(started_at <= coalesce($now, $never), ready_at is not null)
        ) as is_begun
    from wip_rows
    group by wip_key, step_key
),

work_orders as (
    select
        wip_rows.wip_key,
        wip_rows.item_key,
        cast(wip_rows.quantity as double) as released,
        cast(coalesce(item_rules.good_share, 1) as double) as good_share,
        coalesce(max(wip_rows.received), 0) / cast(coalesce(item_rules.good_share, 1) as double) as received,
        greatest(min(reported.step_key), max(reported.step_key) filter (reported.is_begun)) as reached_key
    from wip_rows
    inner join item_rules on wip_rows.item_key = item_rules.item_key
    inner join reported on wip_rows.wip_key = reported.wip_key and wip_rows.step_key = reported.step_key
    group by wip_rows.wip_key, wip_rows.item_key, wip_rows.quantity, item_rules.good_share
),

steps as (
    select
        work_orders.*,
        item_steps.step_key,
        reported.* exclude (wip_key, step_key),  -- noqa: RF02
        cast(item_steps.share as double) as share,
        coalesce(
            lead(item_steps.share) over (partition by work_orders.wip_key order by item_steps.step_key),
            work_orders.good_share
        ) as share_after,
        coalesce((reported.done + reported.scrapped) / item_steps.share - reported.done / share_after, 0) as lost
    from work_orders
    inner join item_steps on work_orders.item_key = item_steps.item_key and not item_steps.ships
    left join reported on work_orders.wip_key = reported.wip_key and item_steps.step_key = reported.step_key
),

counted as (
    select
        *,
        released + lost - sum(lost) over (partition by wip_key order by step_key) as reaching,
        received + sum(lost) over (partition by wip_key) as gone
    from steps
),

judged as (
    select
        *,
        case
            when coalesce(is_closed, step_key < reached_key) then 0
            else
                reaching * share
                - greatest(greatest(done, received * share_after) + coalesce(scrapped, 0), received * share)
        end as pieces
    from counted
)

select
    wip_key,
    item_key,
    step_key,
    row_id,
    element_id,
    started_at,
    ready_at,
    coalesce(is_begun, false) as is_begun,
    coalesce(done > 0 or scrapped > 0, false) as has_output,
    pieces > 1e-9 as is_left,
    if(pieces > 1e-9, pieces, 0) as pieces,
    reaching * share as all_pieces,
    case when abs(gone) > 1e-9 then cast(printf('%.13g', greatest(reaching - received, 0)) as decimal(38, 12)) end
        as quantity,
    case when abs(gone) > 1e-9 then cast(printf('%.13g', (released - gone) * good_share) as decimal(38, 12)) end as good
from judged
where released - gone > 1e-9
