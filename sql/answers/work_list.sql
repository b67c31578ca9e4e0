-- One element's work, under the headers of the report's work lists. It reads a copy of the view dispatch_list.
-- One row per job that is not finished by now.
-- noqa: disable=RF04,RF05,RF06
select
    day_name(day_of(ticks(start_at))) as "Day",
    start_at as "Start",
    finish_at as "Finish",
    order_id as "Order",
    item_id as "Item",
    quantity as "Quantity",
    job_id as "Job",
    ready_at as "Parts ready",
    next_element_id as "Goes to",
    case when is_resource then machine_id end as "On",
    case when not is_resource then resources end as "With",
    setup_start_at as "Changeover from",
    unit as "Unit",
    load as "Load",
    nullif(pinned, false) as "Pinned"
from listed_work
where element_id = $element_id and not coalesce(frozen and ticks(finish_at) <= $now, false)  -- noqa: RF02
order by position
