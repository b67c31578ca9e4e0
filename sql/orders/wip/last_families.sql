-- What each machine of one unit ran last, by the finished steps in wip: the step that ended last, or else the family
-- that all of them have. `previous` is sql/orders/wip/wip_times.sql.
-- One row per machine that has changeovers, and whose last family is known in this way.
with finished as (
    select
        keyed_elements.equipment_key,
        item_steps.family,
        rank() over (
            partition by keyed_elements.equipment_key
            order by coalesce(previous.known_end, previous.started_at) desc nulls last
        ) as recency
    from previous
    inner join item_steps on previous.step_key = item_steps.step_key
    inner join keyed_elements on previous.element_id = keyed_elements.element_id
    where not previous.is_left and previous.row_id is not null and previous.is_place_known and keyed_elements.units = 1
)

select
    keyed_elements.element_id,
    min(finished.family) as family
from finished
inner join keyed_elements on finished.equipment_key = keyed_elements.equipment_key
semi join setups on keyed_elements.element_id = setups.element_id
where finished.recency = 1
group by keyed_elements.element_id
having count(finished.family) = count(*) and count(distinct finished.family) = 1
order by keyed_elements.element_id
