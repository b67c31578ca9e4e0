-- A bound is compared with the lateness in ticks, since the total is a sum of rounded rows.
-- A product for stock is in none of the figures on deliveries.
-- One row.
with totals as (
    select
        count(distinct product_id) as products,
        count(distinct case when finish_at > due_at then product_id end) as late_products,
        cast(coalesce(sum(earliness), 0) as decimal(38, 6)) as total_earliness,
        cast(coalesce(sum(lateness), 0) as decimal(38, 6)) as total_lateness,
        cast(coalesce(sum(
            case when lateness > 0 then cast(lateness as decimal(18, 6)) * cast(late_weight as decimal(19, 12)) end
        ), 0) as decimal(38, 6)) as weighted_lateness,
        sum(case when finish_at > due_at then cast(ticks(finish_at) - ticks(due_at) as decimal(38, 0)) end)
            as late_ticks,
        (select sum(cast(findings.unavoidable as decimal(38, 0))) from findings) as unavoidable_ticks,
        (select sum(cast(findings.for_lead_times as decimal(38, 0))) from findings) as lead_time_ticks,
        (select cast(sum(span(findings.unavoidable)) as decimal(38, 6)) from findings) as unavoidable,
        (select cast(sum(span(findings.for_lead_times)) as decimal(38, 6)) from findings) as for_lead_times,
        (select cast(sum(span(findings.fresh_gain)) as decimal(38, 6)) from findings) as fresh_gain
    from deliveries
    where
        not exists (
            select 1 from products
            where
                products.for_stock
                and products.product_id = deliveries.product_id
                and products.job_id = deliveries.job_id
        )
)

select
    $jobs as jobs,
    $levels as levels,
    (select min(launches.start_at) from launches) as first_start,
    moment($mean_start) as mean_start,
    cast($sum_of_starts as decimal(38, 6)) as sum_of_starts,
    total_earliness,
    late_products,
    total_lateness,
    moment($bound) as first_start_bound,
    $engine_version as engine_version,
    $format_version as format_version,
    moment($last_finish) as last_finish,
    products,
    cast($objective as varchar) as objective,
    late_products = 0 and case coalesce(cast($objective as varchar), 'first-start')
        when 'first-start' then coalesce($first_work = $bound, false)
        when 'earliness' then total_earliness = 0 and $first_work is not null
        when 'changeover' then not $has_changeover
        else false
    end as optimal,
    moment($first_work) as first_work_at,
    cast($when_late as varchar) as when_late,
    case
        when unavoidable_ticks >= late_ticks then total_lateness
        else least(coalesce(unavoidable, 0), total_lateness)
    end as lateness_bound,
    case
        when lead_time_ticks >= late_ticks then total_lateness
        else least(coalesce(for_lead_times, 0), total_lateness)
    end as lead_time_lateness,
    case when $has_previous then greatest(total_lateness - coalesce(fresh_gain, 0), 0) end as fresh_lateness,
    cast($bounds_assume as varchar) as bounds_assume,
    cast($total_changeover as decimal(38, 6)) as total_changeover,
    weighted_lateness,
    cast($on_time_chance as decimal(18, 6)) as on_time_chance
from totals
