-- Resources that are the machine on which their job or step may run. A job may stay in its own machine, unless the
-- machine is an oven.
-- One row per such row.
select
    given_demands.row_id,
    given_demands.owner,
    given_demands.element_id,
    min(places.element_id) as place_id,
    count(*) over (partition by true) as faults
from given_demands
inner join given_places on given_demands.owner = given_places.owner
inner join elements as held on given_demands.element_id = held.element_id
inner join elements as places on given_places.element_id = places.element_id
where
    case
        when held.element_id <> places.element_id then held.equipment_id = places.equipment_id
        else not given_demands.is_stay or given_demands.units > 1 or held.batch_capacity is not null
    end
group by given_demands.row_id, given_demands.owner, given_demands.element_id
order by given_demands.row_id
