-- One row per element, or set of alternatives, that has more work than time.
select
    keyed_elements.element_id,
    cast(findings.resources - 1 as integer) as alternatives,
    moment(findings.from_at) as from_at,
    moment(findings.to_at) as to_at,
    span(findings.work) as work,
    span(findings.capacity) as capacity,
    span(findings.work - findings.capacity) as shortfall
from findings
inner join keyed_elements on findings.element_key = keyed_elements.element_key
order by findings.capacity - findings.work, findings.element_key, findings.resources
