"""The tables of the planner's own decisions, which both forms of plant have."""

from loaders.schema import usual
from loaders.schema.declaration import Column, Table, Type

PINS = Table(
    "pins",
    "The planner's own decisions on where and when a job is done. One row per job.",
    (
        Column(
            "job_id",
            Type.ID,
            "The job, as the schedule names it. With no other column, it stays where the previous plan has it.",
            required=True,
        ),
        Column("element_id", Type.ID, "The element that does the job.", headers=usual.ELEMENT),
        Column("start_at", Type.MOMENT, "When the job starts.", headers=usual.FROM),
    ),
    since=3,
)

OVERTIME = Table(
    "overtime",
    "Hours in which an element is open, whatever its calendar says. A closure outweighs them. One row per span.",
    (
        Column("element_id", Type.ID, "The machine, operator or tool.", required=True, headers=usual.ELEMENT),
        Column("from_at", Type.MOMENT, "When the overtime starts.", required=True, headers=usual.FROM),
        Column("to_at", Type.UNTIL, "When it ends. A bare date includes that day.", required=True, headers=usual.TO),
    ),
    since=3,
)

TABLES = (PINS, OVERTIME)
