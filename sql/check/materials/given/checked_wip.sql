-- The state of each step of each open work order: whether it has pieces left to do, and still has to get its materials.
-- `pieces` is how many started pieces it needs them for, and `gone` how many good pieces the work order will not give.
-- The work order gives nothing before `not_before`: a promised time, or the end of a lag that has begun.
-- `previous` is sql/check/materials/given/checked_progress.sql.
-- One row per work order that will still give something, and step.
with losses as (
    select
        *,
        coalesce(scrapped * step_yield - done * (1 - step_yield), 0) / (share * step_yield) as lost,
        min(share * step_yield) over of_work_order as good_share,
        coalesce(bool_or(is_begun) over (
            of_work_order order by step desc rows between unbounded preceding and 1 preceding
        ), false) as has_later_begun
    from previous
    window of_work_order as (partition by work_order_id, item_id, quantity)
),

judged as (
    select
        *,
        is_reported or (is_reached and not is_begun and not has_later_begun) as is_open,
        quantity - (sum(lost) over (of_work_order order by step) - lost) as reaching,
        sum(lost) over of_work_order * good_share + received as gone,
        max(case
            when has_later_begun or $format_version < 3 or not coalesce(started_at <= $now, $now is not null) then null
            when ready_at > $now then ready_at
            when not is_closed and done = 0 and started_at is null then null
            else least(started_at, ready_at) + lag
        end) over of_work_order as not_before
    from losses
    window of_work_order as (partition by work_order_id, item_id, quantity)
)

select
    work_order_id,
    item_id,
    quantity,
    suffix,
    is_open and not is_closed
    and greatest(
        done + coalesce(scrapped, 0),
        received / good_share * share * step_yield + coalesce(scrapped, 0),
        received / good_share * share
    ) < reaching * share - 1e-9 as is_left,
    is_open and not is_begun as needs_materials,
    cast(
        case when abs(gone) > 1e-9 then least(greatest(reaching - received / good_share, 0), 9e12) end
        as decimal(25, 12)
    ) as pieces,
    cast(gone as decimal(38, 12)) as gone,
    coalesce(ready_at > $now, false) as is_promised,
    not_before
from judged
where quantity - gone / good_share > 1e-9
