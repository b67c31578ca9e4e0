-- A first start that no plan can beat: the busiest equipment's work, all done by the last due date. One row.
-- Nor can it start after the mean of the dates that its work meets. Sums are in millions of ticks, to fit.
with dates as (
    select
        max(keyed_products.aim) as last_due,
        1000000 * (2 + (
            sum(case when placed.duration > 0 then greatest(placed.finish_at, keyed_products.aim) // 1000000 end)
            // nullif(count(case when placed.duration > 0 then 1 end), 0)
        )) as mean_date,
        sum((greatest(placed.finish_at - keyed_products.aim, 0) + 999999) // 1000000) as lateness
    from keyed_products
    inner join placed on keyed_products.job_key = placed.job_key
),

loads as (
    select
        case
            when max(placed.run) > 0 and max(keyed_elements.batch_capacity) = 0
                then sum(placed.duration * least(placed.run, 1)) // max(keyed_elements.units)
            else max(placed.duration)
        end as work
    from placed
    inner join keyed_elements on placed.element_key = keyed_elements.element_key
    where
        not exists (
            select 1 from keyed_options
            where keyed_options.job_key = placed.job_key
        )
    group by keyed_elements.equipment_key
)

select
    cast(least(
        mean_date,
        last_due + least(lateness, $far // 1000000) * 1000000 - coalesce((select max(loads.work) from loads), 0)
    ) as bigint) as first_start
from dates
