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
            "machine (the default), continuous (no pause between jobs) or unlimited (any number of jobs at once). The "
            "types of the method's paper are also read: 2 and 3 are continuous, and 1 and 4 are unlimited with only "
            "one job.",
            headers=usual.KIND,
        ),
        Column(
            "min_idle",
            Type.SPAN,
            "The shortest pause that is allowed between two jobs, in working time. By default, a machine may pause "
            "for any time, and a continuous element may never pause.",
            headers=usual.MIN_IDLE,
        ),
        Column(
            "equipment_id",
            Type.ID,
            "Elements that have the same equipment_id are one physical machine.",
            headers=usual.EQUIPMENT,
        ),
        Column("units", Type.COUNT, "The number of identical machines. The default is 1.", headers=usual.UNITS),
        Column(
            "calendar_id",
            Type.ID,
            "The calendar in shifts that gives the element's working hours. An element with no calendar is always "
            "open.",
            headers=usual.CALENDAR,
        ),
        Column(
            "batch_capacity",
            Type.QUANTITY,
            "A value here makes the element an oven. Jobs of one family can then share a load, if their sizes add up "
            "to no more than this value.",
            since=2,
            positive=True,
        ),
        Column(
            "can_pause",
            Type.YES_NO,
            "With no, each job on this element must fit into one unbroken span of open time. The default is yes.",
            since=2,
        ),
        Column(
            "efficiency",
            Type.SHARE,
            "Run times on this element are divided by this share. At 0.8 or 80%, 8 hours of work take 10 hours. Setup "
            "times do not change.",
            since=2,
            positive=True,
            most=10,
        ),
        Column(
            "last_family",
            Type.ID,
            "The family that the element ran last. The first job on each unit needs the changeover from that family.",
            since=3,
        ),
        Column(
            "spread",
            Type.SHARE,
            "How much shorter or longer each duration on this element may be. With 20%, a job of 100 minutes takes 80 "
            "to 120 minutes. The default is the setting spread.",
            since=3,
        ),
        Column(
            "downtime",
            Type.SHARE,
            "The share of the element's open time that is lost to breakdowns. The default is the setting downtime.",
            since=3,
        ),
    ),
    names=usual.ELEMENTS_TABLE,
)

SETUPS = Table(
    "setups",
    "The changeover times between families. One row per element and pair of families. A pair that has no row "
    "needs no changeover.",
    (
        Column("element_id", Type.ID, "The element of the later job.", required=True, headers=usual.ELEMENT),
        Column(
            "from_family",
            Type.ID,
            "The family of the earlier job on the same unit.",
            required=True,
            headers=usual.FROM_FAMILY,
        ),
        Column("to_family", Type.ID, "The family of the later job.", required=True, headers=usual.TO_FAMILY),
        Column(
            "duration",
            Type.SPAN,
            "The working time of the changeover. The changeover takes the unit just before the later job.",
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
            "The days on which the shift starts, such as Mon-Fri, Sun-Thu or Sat. You may also give one date.",
            required=True,
            headers=usual.DAYS,
        ),
        Column("from_time", Type.TIME_OF_DAY, "When the shift starts.", required=True, headers=usual.FROM),
        Column(
            "to_time",
            Type.TIME_OF_DAY,
            "When the shift ends. If this is not later than from_time, the shift ends on the next day, as with 22:00 "
            "to 06:00.",
            required=True,
            headers=usual.TO,
        ),
        Column(
            "valid_from",
            Type.MOMENT,
            "The row counts only for shifts that start at this time or later.",
            since=2,
            any_year=True,
        ),
        Column(
            "valid_to",
            Type.UNTIL,
            "The row counts only for shifts that start up to this time. A date with no time includes that whole day.",
            since=2,
            any_year=True,
        ),
        Column(
            "units",
            Type.RANK,
            "How many of an element's units are there in this shift. By default, all units are there. If shifts "
            "overlap, their units add up.",
            since=3,
        ),
    ),
    names=usual.SHIFTS_TABLE,
)

CLOSURES = Table(
    "closures",
    "Holidays and maintenance. One row per closure. A row with no calendar_id and no element_id closes every calendar.",
    (
        Column("from_at", Type.MOMENT, "When the closure starts.", required=True, headers=usual.FROM, any_year=True),
        Column(
            "to_at",
            Type.UNTIL,
            "When the closure ends. A date with no time includes that whole day. If the cell is empty, the closure is "
            "for the one day of from_at.",
            headers=usual.TO,
            any_year=True,
        ),
        Column("calendar_id", Type.ID, "The calendar that closes.", headers=usual.CALENDAR),
        Column("element_id", Type.ID, "The element that closes.", headers=usual.ELEMENT),
    ),
    names=usual.CLOSURES_TABLE,
)

TABLES = (ELEMENTS, SETUPS, SHIFTS, CLOSURES)
