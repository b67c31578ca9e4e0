-- What is proved of the parts that are late. One row per overload, and one per part, which has no element.
select
    nullif(element_key, -1) as element_key,
    resources,
    start_at as from_at,
    finish_at as to_at,
    duration as work,
    capacity,
    for_lead_times,
    unavoidable,
    fresh_gain
from planned
where job_key = -1
