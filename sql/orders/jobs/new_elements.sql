-- The unlimited elements for purchases, lead times and shipping that the jobs use and that the plant still lacks.
-- One row per such element.
with used as (
    select distinct
        item_steps.element_id,
        item_rules.calendar_id
    from item_steps
    inner join item_rules on item_steps.item_key = item_rules.item_key
    where
        item_rules.source <> 'routing'
        and not item_steps.ships
        and item_steps.item_key in (select lot_sizes.item_key from lot_sizes)
    union
    select
        '(stock)' as element_id,
        null as calendar_id
    from line_ends
    where ships
    union
    select
        '(stock)' as element_id,
        null as calendar_id
    from named_lots
    where last_suffix = '/done'
)

select
    element_id,
    'unlimited' as kind,
    calendar_id
from used
where element_id not in (select elements.element_id from elements)
order by element_id
