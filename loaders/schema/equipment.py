"""The tables of the equipment and its hours, which both forms of plant have."""

from loaders.schema import usual
from loaders.schema.declaration import Column, Table, Type

ELEMENTS = Table(
    "elements",
    "Machines, lines, ovens, operators and tools. One row per element.",
    (
        Column("element_id", Type.ID, "The element's name.", required=True, headers=usual.OWN_ELEMENT),
        Column(
            "kind",
            Type.KIND,
            "machine (the default), continuous or unlimited; or the paper's 2 and 3 (continuous), "
            "1 and 4 (unlimited, one job only).",
            headers=usual.KIND,
        ),
        Column(
            "min_idle",
            Type.SPAN,
            "The shortest pause allowed, in working time. By default a machine may pause freely, "
            "and a continuous element never.",
            headers=usual.MIN_IDLE,
        ),
        Column(
            "equipment_id", Type.ID, "Elements with the same value are one physical machine.", headers=usual.EQUIPMENT
        ),
        Column("units", Type.COUNT, "The number of identical machines; 1 by default.", headers=usual.UNITS),
        Column(
            "calendar_id",
            Type.ID,
            "The calendar in shifts that it works to. With none, it is always open.",
            headers=usual.CALENDAR,
        ),
        Column(
            "batch_capacity",
            Type.QUANTITY,
            "Makes it an oven: jobs of one family share a load, as long as their sizes add up to no more than this.",
            since=2,
            positive=True,
        ),
        Column("can_pause", Type.YES_NO, "With no, a job must fit in unbroken open time; yes by default.", since=2),
        Column(
            "efficiency",
            Type.SHARE,
            "Run time here is divided by it: 0.8 or 80% makes 8 hours 10. Setups are not.",
            since=2,
            positive=True,
            most=10,
        ),
        Column(
            "last_family",
            Type.ID,
            "The family that it ran last. The first job on each unit pays the changeover from that family.",
            since=3,
        ),
        Column(
            "spread",
            Type.SHARE,
            "Each duration here may be off by this share, either way; by default the setting of that name.",
            since=3,
        ),
        Column(
            "downtime",
            Type.SHARE,
            "The share of its open time that is lost to breakdowns; by default the setting of that name.",
            since=3,
        ),
    ),
    names=usual.ELEMENTS_TABLE,
)

SETUPS = Table(
    "setups",
    "Changeovers. One row per element and pair of families; a missing pair takes no time.",
    (
        Column("element_id", Type.ID, "The element of the later job.", required=True, headers=usual.ELEMENT),
        Column(
            "from_family",
            Type.ID,
            "The family of the job before it on the same unit.",
            required=True,
            headers=usual.FROM_FAMILY,
        ),
        Column("to_family", Type.ID, "The family of the later job.", required=True, headers=usual.TO_FAMILY),
        Column(
            "duration",
            Type.SPAN,
            "Working time that holds the unit just before the later job.",
            required=True,
            headers=usual.CHANGEOVER,
        ),
    ),
    names=usual.SETUPS_TABLE,
)

SHIFTS = Table(
    "shifts",
    "Working hours. One row per shift.",
    (
        Column("calendar_id", Type.ID, "The calendar's name.", required=True, headers=usual.OWN_CALENDAR),
        Column(
            "days",
            Type.DAYS,
            "The days on which the shift starts: Mon-Fri, Sun-Thu, Sat; or one date.",
            required=True,
            headers=usual.DAYS,
        ),
        Column("from_time", Type.TIME_OF_DAY, "When it starts.", required=True, headers=usual.FROM),
        Column(
            "to_time",
            Type.TIME_OF_DAY,
            "When it ends: on the next day, unless it is later.",
            required=True,
            headers=usual.TO,
        ),
        Column("valid_from", Type.MOMENT, "No such shift starts before this.", since=2, any_year=True),
        Column(
            "valid_to", Type.UNTIL, "None starts after this. A bare date includes that day.", since=2, any_year=True
        ),
        Column(
            "units",
            Type.RANK,
            "How many of an element's units are there in this shift; all by default. Shifts that overlap add up.",
            since=3,
        ),
    ),
    names=usual.SHIFTS_TABLE,
)

CLOSURES = Table(
    "closures",
    "Holidays and maintenance. One row per closure; with neither id it closes every calendar.",
    (
        Column("from_at", Type.MOMENT, "When it starts.", required=True, headers=usual.FROM, any_year=True),
        Column(
            "to_at",
            Type.UNTIL,
            "When it ends. A bare date includes that day; with none, it is that one day.",
            headers=usual.TO,
            any_year=True,
        ),
        Column("calendar_id", Type.ID, "The calendar that closes.", headers=usual.CALENDAR),
        Column("element_id", Type.ID, "The element that closes.", headers=usual.ELEMENT),
    ),
    names=usual.CLOSURES_TABLE,
)

TABLES = (ELEMENTS, SETUPS, SHIFTS, CLOSURES)
