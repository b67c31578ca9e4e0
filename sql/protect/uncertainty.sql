-- Each element's spread and downtime in millionths, where $spread and $downtime are the settings. One row per element.
-- The setting downtime leaves out the unlimited elements, such as suppliers.
select
    coalesce(
        cast(floor(cast(elements.spread as double) * 1000000 + 0.5) as bigint),
        $spread  -- noqa: RF02
    ) as spread,
    coalesce(
        cast(floor(cast(elements.downtime as double) * 1000000 + 0.5) as bigint),
        case when keyed_elements.is_unlimited then 0 else $downtime end  -- noqa: RF02
    ) as downtime
from keyed_elements
left join elements on keyed_elements.element_id = elements.element_id
order by keyed_elements.element_key
