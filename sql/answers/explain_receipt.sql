-- The receipts at whose arrival a job is released, with the lead time of a new purchase.
-- One row per such receipt.
select
    supplies.item_id,
    supplies.quantity,
    ticks(supplies.available_at) as available_at,
    case
        when
            supplies.item_id not in (select routings.item_id from routings)
            and supplies.item_id not in (select bom.parent_id from bom)
            then span_ticks(least(coalesce(items.lead_time, 0), $longest))
    end as lead_time
from allocations
inner join supplies on allocations.supply_id = supplies.supply_id
inner join jobs on allocations.job_id = jobs.job_id and supplies.available_at = jobs.release
left join items on supplies.item_id = items.item_id
where allocations.job_id = $job_id  -- noqa: RF02
order by supplies.supply_id
