-- An assembly that is used twice has its parts listed twice, and only the first listing counts.
-- One row: the products at the top, the rows to leave out, and the later listings that differ from the first.
with listings as (
    select
        parent,
        parent_place,
        list(part || ' ' || coalesce(quantity, '') order by part, quantity) as parts
    from $tree
    where parent is not null
    group by parent, parent_place
),

compared as (
    select
        parent_place,
        parent_place > min(parent_place) over (partition by parent) as is_repeat,
        parts <> first_value(parts) over (partition by parent order by parent_place) as differs
    from listings
)

select
    list(tree.part order by tree.place) filter (where tree.is_top) as tops,
    list(tree.place order by tree.place) filter (
        where compared.is_repeat or (tree.parent_place is null and tree.part is not null)
    ) as dropped,
    list_sort(list(distinct tree.parent_place) filter (where compared.differs)) as differing
from $tree as tree
left join compared on tree.parent_place = compared.parent_place
