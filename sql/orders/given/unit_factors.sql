-- What turns a quantity of orders, bom or stock into its item's unit. The factor is null where nothing does.
-- `previous` is sql/orders/units.sql.
-- One row per item and other unit that it is given in.
with given as (
    select
        item_id,
        unit
    from orders
    union
    select
        component_id as item_id,
        unit
    from bom
    union
    select
        item_id,
        unit
    from stock
),

named as (
    select
        given.item_id,
        given.unit,
        nullif(regexp_replace(lower(given.unit), '[ .^]', '', 'g'), '') as name,
        nullif(regexp_replace(lower(items.unit), '[ .^]', '', 'g'), '') as own_name
    from given
    left join items on given.item_id = items.item_id
),

sized as (
    select
        named.item_id,
        named.unit,
        named.name,
        named.own_name,
        case when theirs.measure = own.measure then theirs.size / own.size end as factor,
        count(distinct coalesce(theirs.measure || theirs.size, named.name)) over (partition by named.item_id) as units
    from named
    left join previous as theirs on named.name = theirs.name
    left join previous as own on named.own_name = own.name
    where named.name is not null
)

select
    item_id,
    unit,
    factor
from sized
where case when own_name is null then units > 1 else name <> own_name and factor is distinct from 1 end
