"""Which header stands for which of our columns: by the settings, by our own names, or by the usual ones."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from loaders.base.names import key
from loaders.model.settings import Settings
from loaders.naming.likeness import Fit, Grade, fit, is_percent, line_part
from loaders.naming.recognition import Recognised, recognise
from loaders.schema import LEVEL, OUTLINE, Column, Table, Type, usual

_OPEN = ("open", "outstanding", "remaining")
_LONGEST_HEADER = 500  # Only this many characters of a header are compared.


class _Pairing(NamedTuple):
    """How well one header fits one of our columns."""

    fit: Fit
    place: int  # The position of the header.
    column: str


@dataclass
class Match:
    """The positions of a file's headers, by the names of our columns that the headers stand for."""

    table: Table  # The table as this file has it. An indented bill of materials has a level in place of parent_id.
    named: dict[str, list[int]] = field(default_factory=dict)  # Columns found by the settings, or by our own name.
    guessed: dict[str, int] = field(default_factory=dict)  # Columns found by a usual name that has only one reading.
    # The headers that each other column might have, the likeliest first.
    possible: dict[str, list[int]] = field(default_factory=dict)
    recognised: Recognised | None = None
    exported: set[str] = field(default_factory=set)  # The guessed columns that were found by their system's label.
    is_doubtful: bool = False  # The only header was taken as the id, though its name has other readings.

    @property
    def is_indented(self) -> bool:
        return any(column.name in (LEVEL, OUTLINE) for column in self.table.columns)

    @property
    def system_places(self) -> set[int]:
        """Returns the positions of the ERP system's fields that tell which rows count, and how."""
        recognised = self.recognised
        places = [recognised.place(label) for label in recognised.labels] if recognised else []
        return {place for place in places if place is not None}

    @property
    def places(self) -> dict[str, int]:
        """Returns the position of the header of each of our columns that was found."""
        return {name: places[0] for name, places in self.named.items()} | self.guessed

    @property
    def missing(self) -> list[Column]:
        places = self.places
        return [column for column in self.table.columns if column.required and column.name not in places]


def match(table: Table, settings: Settings, headers: Sequence[str], *, guess: bool = True) -> Match:
    """Returns which headers stand for which columns of the table.

    Without `guess`, only the settings and our own names count. With `guess`, a bill of materials is also tried as an
    indented list.
    """
    headers = [header[:_LONGEST_HEADER].strip() for header in headers]
    own = settings.headers(table.name)
    recognised = recognise(table.name, headers, settings.system) if guess else None
    if recognised and recognised.export.same_step != "alternatives":
        table = _with_optional_step(table)
    found = _match(table, own, headers, guess, recognised)
    if table.name != "bom" or "parent_id" in found.named or not guess:
        return found
    for level in (
        Column(LEVEL, Type.ID, "", True, headers=usual.LEVEL),
        Column(OUTLINE, Type.ID, "", True, headers=usual.OUTLINE),
    ):
        if any(own.get(other) for other in {LEVEL, OUTLINE} - {level.name}):
            continue
        if found.missing or level.name in own or (level.name == LEVEL and not _names_parent(found, headers)):
            indented = _match(_indented(table, level), own, headers, guess, recognised)
            if own.get(level.name) or (level.name in indented.places and (level.name == LEVEL or not indented.missing)):
                return indented
    return found


def _names_parent(found: Match, headers: list[str]) -> bool:
    """Returns whether the headers that were matched to parent_id and component_id really mean these columns.

    Beside a level, a Part and its Material are no parent and component, and SAP's Item is a position.
    """
    parent = key(headers[found.places["parent_id"]])
    component = key(headers[found.places["component_id"]])
    if parent.startswith("material"):
        return component.startswith(("comp", "child", "komponente", "idnrk"))
    if parent.startswith(("part", "item", "sku", "article", "product")):
        return parent not in ("item", "itemno") and "material" not in component
    return True


def _indented(bom: Table, level: Column) -> Table:
    """Returns the table `bom` as an indented list has it, with the column `level` in place of parent_id."""
    changed = {"parent_id": level}
    for column in bom.columns:
        if column.name == "component_id":
            changed[column.name] = replace(column, headers=usual.PART)
    return replace(bom, columns=tuple(changed.get(column.name, column) for column in bom.columns))


def _with_optional_step(routings: Table) -> Table:
    """Returns the table with `step` optional, for a system whose rows are in the order of the operations."""
    columns = (replace(column, required=False) if column.name == "step" else column for column in routings.columns)
    return replace(routings, columns=tuple(columns))


def _match(table: Table, own: dict[str, str], headers: list[str], guess: bool, recognised: Recognised | None) -> Match:
    """Matches the headers to one form of the table. `own` has the headers that the settings give, by column."""
    found = Match(table, _named(table, own, headers), recognised=recognised)
    if recognised:
        _take_labels(found, own, recognised)
    named_count = sum(len(places) for places in found.named.values())
    if guess and named_count < _filled_count(headers):
        _guess(found, own, headers)
    # An open quantity already leaves out what is delivered or done, so those columns must not be subtracted again.
    if guess and "quantity" in found.places and key(headers[found.places["quantity"]]).startswith(_OPEN):
        for name in {"delivered", "done"} - own.keys():
            found.named.pop(name, None)
            found.guessed.pop(name, None)
    return found


def _filled_count(headers: list[str]) -> int:
    return len(headers) - headers.count("")


def _named(table: Table, own: dict[str, str], headers: list[str]) -> dict[str, list[int]]:
    """Returns the positions of the headers that the settings or our own names give to each column."""
    own_keys = {column: key(header) for column, header in own.items()}
    keys = list(map(key, headers))
    found = {}
    for column in table.columns:
        wanted = own_keys.get(column.name)
        if wanted == "":
            continue
        if wanted not in keys:
            wanted = None if key(column.name) in own_keys.values() else key(column.name)
        places = [index for index, each in enumerate(keys) if each == wanted]
        if not (column.required or column.type is Type.SHARE or column.name in own):
            places = [index for index in places if not is_percent(headers[index])]
        # "Op" and "Op #" have one key, so the settings' exact spelling decides between them.
        exact = [index for index in places if headers[index] == own.get(column.name)]
        if places:
            found[column.name] = exact or places
    return found


def _take_labels(found: Match, own: dict[str, str], recognised: Recognised) -> None:
    """Adds to `found` the columns that have a label of the system.

    A column is left alone if the settings name it, or if a header spells our name for it exactly.
    """
    for meaning in recognised.export.meanings:
        place = recognised.place(meaning.label)
        is_free = meaning.column not in {*own, *recognised.headers} and place not in found.places.values()
        if place is not None and is_free:
            found.named.pop(meaning.column, None)
            found.guessed[meaning.column] = place
            found.exported.add(meaning.column)


def _guess(found: Match, own: dict[str, str], headers: list[str]) -> None:
    """Adds to `found` the columns that have a usual name, and the possible headers of the other columns.

    The best fits are settled first. A tie, between headers or between columns, settles nothing.
    """
    columns = [column for column in found.table.columns if column.name not in {*own, *found.exported}]
    taken = {index for places in found.named.values() for index in places} | set(found.guessed.values())
    if found.recognised:
        taken |= found.recognised.not_read
    pairings = _pairings(found, columns, headers, taken)
    head_quantity = found.named.get("quantity", [])[:1] + [
        each.place
        for each in pairings
        if each.column == "quantity" and each.fit.of_head and each.fit.grade < Grade.DOUBTFUL
    ]
    # A list of one column can only be a list of ids, so even a doubtful name will do for that column.
    is_list = _filled_count(headers) == 1
    ids = {column.name for column in columns if column.required and is_list}
    found.is_doubtful = bool(ids) and not found.places and all(each.fit.grade is Grade.DOUBTFUL for each in pairings)
    while pairs := _settled([each for each in pairings if each.fit.grade < Grade.DOUBTFUL or each.column in ids]):
        for index, name in pairs:
            found.named.pop(name, None)
            found.guessed[name] = index
        pairings = [
            each for each in pairings if each.place not in found.guessed.values() and each.column not in found.guessed
        ]
    for _, index, name in pairings:
        found.possible.setdefault(name, []).append(index)
    # If the lines have a quantity, then the quantity of the document's head says how many parents the lines are for.
    # The head's unit is then the unit of the parents, and not of the lines.
    is_line = "quantity" in found.places and line_part(found.table.name, headers[found.places["quantity"]])
    if is_line and head_quantity and "per" in {column.name for column in columns} - found.places.keys():
        found.guessed["per"] = head_quantity[0]
    if is_line and "unit" in found.guessed and not line_part(found.table.name, headers[found.guessed["unit"]]):
        del found.guessed["unit"]


def _pairings(found: Match, columns: list[Column], headers: list[str], taken: set[int]) -> list[_Pairing]:
    """Returns the fits between the columns and the headers whose positions are not taken, the best fit first.

    A column that is named already can change its header only if it is required, and only for the field of a line.
    """
    pairings = []
    for column in columns:
        for index, header in enumerate(headers):
            if not header or index in taken:
                continue
            header_fit = fit(found.table.name, column, header)
            if header_fit is None:
                continue
            if column.name not in found.named or (column.required and not header_fit.of_head):
                pairings.append(_Pairing(header_fit, index, column.name))
    return sorted(pairings)


def _settled(fits: list[tuple]) -> list[tuple[int, str]]:
    """Returns each (position of a header, name of a column) whose two parts fit each other better than any other.

    Each of `fits` is a `_Pairing`.
    """
    pairs = []
    for each, index, name in fits:
        as_good = [other for other, place, column in fits if other <= each and (place == index or column == name)]
        if len(as_good) == 1:  # Only the pairing itself is that good.
            pairs.append((index, name))
    return pairs
