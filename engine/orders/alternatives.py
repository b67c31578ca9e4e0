"""Warns of rows in a routing that share a step number, but do not seem to be alternatives.

Of the rows with one step number, only one is done. The user's own columns may show that all the rows are meant.
"""

import re

from engine.backends.duck import Duck
from engine.validation.rule import InputRule, doubted
from loaders import Plant

_REMEDY = (
    "Rows of one step are alternatives, and only one is done. If all must be done, number them apart, and use the "
    "column after for work in parallel. For a second machine or an operator, use step_resources. If the file is an "
    "export of Odoo or ERPNext, name that in the setting system."
)
_UNLIKE = InputRule(
    "orders/rules/unlike_alternatives",
    "routings",
    "step",
    f"Step {{step}} of {{item_id}} has another description in row {{other_row_id}}. {_REMEDY}",
    listed=1,
)
_JOINED = InputRule(
    "orders/rules/joined_alternatives",
    "routings",
    "step",
    f"This row follows several rows of step {{step}} of {{item_id}}, such as row {{other_row_id}}. {_REMEDY}",
    listed=1,
)
_NAMES_AN_OPERATION = re.compile(
    r"(?i)descr|beschreibung|bezeichnung|text|ltxa1|^name$|(\b|_)op(\b|_|name|type)|opera[ctzç]|opération|step|task|"
    r"process|activity|vorgang|arbeitsgang|операц|工序|工程"
)
_NAMES_SOMETHING_ELSE = re.compile(
    r"(?i)item|part|material|cent(er|re)|machine|element|station|resource|operator|time|zeit|duration|cost"
)
_LISTS_PREDECESSORS = re.compile(r"(?i)predec|preced|previous|depend|blocked.?by|vorgänger")


def warnings(db: Duck, plant: Plant) -> list[str]:
    """Returns one warning at most.

    The warning says that the rows of a step are different operations, or that a later row waits for all of them.
    """
    headers = plant.origins["routings"].own
    rules = [
        _on_column(_UNLIKE, header)
        for header in headers
        if _NAMES_AN_OPERATION.search(header) and not _NAMES_SOMETHING_ELSE.search(header)
    ]
    rules += [_on_column(_JOINED, header) for header in headers if _LISTS_PREDECESSORS.search(header)]
    for rule in rules:
        if found := doubted(db, plant, [rule]):
            return found
    return []


def _on_column(rule: InputRule, header: str) -> InputRule:
    """Returns a copy of the rule that looks only at the user's column with this header."""
    return rule._replace(values=(("header", f"^{re.escape(header)}$"),))
