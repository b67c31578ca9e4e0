"""The columns that cannot change a plan. `engine init` switches off the warning only for these."""

import re

# A header is harmless if it has one of these words, and none that speaks of time, amounts or rules.
_HARMLESS = re.compile(
    "name|desc|description|text|comments?|notes?|remarks?|customer|client|salesperson|supplier|vendor|buyer|address|"
    "city|country|email|phone|price|cost|currency|tax|discount|drawing|barcode|ean|image|url|owner|"
    "bezeichnung|beschreibung|bemerkung|kunde|lieferant|preis"
)
_MAY_MATTER = re.compile(
    "time|date|due|days?|hours?|hrs?|min|mins|minutes?|weeks?|qty|quantity|priority|status|state|lead|setup|shift|"
    "calendar|capacity|batch|lot|size|operator|tool|machine|workstation|resource|family|predecessors?|stock|hold|"
    "zeit|termin|menge"
)


def is_harmless(header: str) -> bool:
    """Returns whether a column with this header cannot change a plan.

    `Customer` and `Unit Price` are harmless. `Customer Due Date` and `Tool Name` are not, and nor is `Colour`.
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)  # `UnitPrice` becomes `Unit Price`.
    words = re.findall(r"[^\W\d_]+", spaced.lower())
    return any(map(_HARMLESS.fullmatch, words)) and not any(map(_MAY_MATTER.fullmatch, words))
