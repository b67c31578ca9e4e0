"""The tables of the planner's own decisions, which both forms of plant have."""

from loaders.schema import usual
from loaders.schema.declaration import Column, Table, Type

PINS = Table(
    "pins",
    "Your own decisions on where and when a job is done. One row per job.",
    (
        Column(
            "job_id",
            Type.ID,
            "The job, with its id from schedule. If the row has no element_id and no start_at, the job keeps the "
            "element and the start that it has in the previous plan.",
            required=True,
        ),
        Column("element_id", Type.ID, "The element that must do the job.", headers=usual.ELEMENT),
        Column("start_at", Type.MOMENT, "When the job must start.", headers=usual.FROM),
    ),
    since=3,
)

OVERTIME = Table(
    "overtime",
    "Extra hours in which an element is open, even if its calendar is closed. During a closure, the element stays "
    "closed. One row per span of overtime.",
    (
        Column("element_id", Type.ID, "The machine, operator or tool.", required=True, headers=usual.ELEMENT),
        Column("from_at", Type.MOMENT, "When the overtime starts.", required=True, headers=usual.FROM),
        Column(
            "to_at",
            Type.UNTIL,
            "When the overtime ends. A date with no time includes that whole day.",
            required=True,
            headers=usual.TO,
        ),
    ),
    since=3,
)

TABLES = (PINS, OVERTIME)
