"""Choosing the columns that hold the ids of items and elements, by how many of their values the other tables have."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from loaders.base.names import key
from loaders.base.problems import InputError
from loaders.model.entry import Entry
from loaders.model.settings import Settings
from loaders.model.source import Source, Workspace, text_fields
from loaders.naming.likeness import Grade, fit
from loaders.naming.matching import match
from loaders.proposal.samples import Formula, values
from loaders.schema import AnyTable

_MOST_COLUMNS = 60
_MOST_FILES = 20
_CLEARLY_MORE = 2  # A column takes another's place if it shares over this many times as many ids.
_FEWEST_IDS = 3  # This many ids must agree before a column is taken whose header does not look like an id's.
_LIKE_AN_ID = re.compile("(item|part|product|article|material|machine|stock)?(pn|sku|code|no|nr|number|id|ref|name)")
# Odoo refers to a product as "[A1] Arm", and to its bill of materials as "Rev 2: [A1] Arm".
_PARTS_OF_NAME = (
    r"regexp_replace({0}, '^[^\[]*: ', '')",
    r"regexp_replace({0}, '^(?:[^\[]*: )?\[(.*?)\] .*', '\1')",
    r"regexp_replace({0}, '^(?:[^\[]*: )?\[.*?\] ', '')",
)
_CODE_AND_NAME = "coalesce('[' || {0} || '] ', '') || {1}"


class IdPlace(NamedTuple):
    table: str
    column: str


ITEMS = IdPlace("items", "item_id")
ELEMENTS = IdPlace("elements", "element_id")
_MADE = (IdPlace("routings", "item_id"), IdPlace("bom", "parent_id"))
_REFERENCES = {  # For each place that lists ids, the places that refer to those ids.
    ITEMS: (*_MADE, IdPlace("bom", "component_id"), *(IdPlace(name, "item_id") for name in ("orders", "stock", "wip"))),
    ELEMENTS: (IdPlace("routings", "element_id"), IdPlace("jobs", "element_id")),
}


@dataclass
class _Candidate:
    formula: Formula
    ids: set[str]
    is_unique: bool


class IdColumns:
    """Chooses the id columns of a plant by their values. `sources` has the plant's tables by name.

    `chosen` gets a formula for each place where the values show a better column than the header does.
    """

    def __init__(self, space: Workspace, sources: Mapping[str, Source], settings: Settings) -> None:
        self._space = space
        self._sources = sources
        self._settings = settings
        self._ids: dict[IdPlace, set[str]] = {}
        self.chosen: dict[IdPlace, Formula] = {}
        for listing, references in _REFERENCES.items():
            places = [place for place in (listing, *references) if place.table in sources]
            candidates = {place: self._candidates(place) for place in places}
            for place in places:
                others = set().union(*(self._ids[other] for other in places if other.table != place.table))
                self._choose(place, candidates[place], others)

    def find_listing(self, place: IdPlace, entries: list[Entry]) -> Entry | None:
        """Returns the first entry that lists at least half of the ids which need listing, or None.

        Those ids are the bought items, or the elements. The entry's column of ids is added to `chosen`.
        """
        needed = set().union(*(self._ids.get(each, ()) for each in _REFERENCES[place] if each.table != "stock"))
        if place == ITEMS:
            for made in _MADE:
                needed.difference_update(self._ids.get(made, ()))
        if not needed:
            return None
        for entry in entries[:_MOST_FILES]:
            with suppress(InputError):
                source = entry.read(AnyTable(), self._settings) if entry.read else None
                if source is None:
                    continue
                formulas = [Formula((header,)) for header in _headers(source)]
                for candidate in self._sampled(source, formulas):
                    if candidate.is_unique and 2 * len(candidate.ids & needed) >= len(needed):
                        self.chosen[place] = candidate.formula
                        return entry
        return None

    def _choose(self, place: IdPlace, candidates: list[_Candidate], others: set[str]) -> None:
        """Adds the best candidate to `chosen`, if it shares clearly more ids with `others` than the present column.

        `others` has the ids that the other tables hold.
        """
        candidates = [each for each in candidates if _is_credible(place, each, others)]
        best = max(candidates, key=lambda candidate: len(candidate.ids & others), default=None)
        if best and len(best.ids & others) > _CLEARLY_MORE * len(self._ids[place] & others):
            self.chosen[place] = best.formula
            self._ids[place] = best.ids

    def _candidates(self, place: IdPlace) -> list[_Candidate]:
        """Returns the ways in which the place's file may hold the ids.

        The ids that the file gives by its headers alone are noted in `_ids`.
        """
        source = self._sources[place.table]
        found = match(source.table, self._settings, [cell.header for cell in source.fields])
        taken = {name: source.fields[index].header.strip() for name, index in found.places.items()}
        header = taken.get(place.column)
        self._ids[place] = self._sampled(source, [Formula((header,))])[0].ids if header else set()
        if place.column in self._settings.headers(place.table) or (header is None and found.is_indented):
            return []
        is_listing = place in _REFERENCES
        [column] = [column for column in found.table.columns if column.name == place.column]
        header_fit = fit(place.table, column, header) if header else None
        has_sure_name = header_fit is not None and header_fit.grade <= Grade.SURE
        is_sure = place.column in found.named or (not is_listing and has_sure_name)
        if len(source.fields) == 1 and source.titles and not is_sure:
            # The row that was taken for a header may be an id.
            source = self._as_it_stands(source)
            header = None
        free = [] if is_sure else [each for each in _headers(source) if each not in taken.values()]
        formulas = [Formula((each,)) for each in free]
        if header:
            formulas += [Formula((header,), sql) for sql in _PARTS_OF_NAME]
            formulas += [Formula((header, each), _CODE_AND_NAME) for each in free if key(each) == "name"]
        return [each for each in self._sampled(source, formulas) if each.is_unique or not is_listing]

    def _as_it_stands(self, source: Source) -> Source:
        """Takes a source of one column, and returns a source that has the file's first row as its header."""
        first, *above = source.titles
        [below] = values(self._space, source, [Formula((source.fields[0].header.strip(),))])
        rows = [[cell] for cell in (*above, source.fields[0].header, *below) if cell]
        return Source(source.table, source.origin, self._space.spool(rows, 1), text_fields([first]))

    def _sampled(self, source: Source, formulas: list[Formula]) -> list[_Candidate]:
        """Returns a candidate for each formula, with the ids that the formula gives in the source's first rows."""
        candidates = []
        for formula, cells in zip(formulas, values(self._space, source, formulas), strict=True):
            ids = [cell for cell in cells if cell]
            candidates.append(_Candidate(formula, set(ids), is_unique=len(set(ids)) == len(ids)))
        return candidates


def _is_credible(place: IdPlace, candidate: _Candidate, others: set[str]) -> bool:
    """Returns whether the candidate may be the place's column of ids. `others` has the other tables' ids.

    A column such as `Used in` or `Replaces` holds known items too, but does not hold the row's own item.
    """
    header = candidate.formula.headers[0]
    if place in _REFERENCES or not candidate.formula.is_plain or _LIKE_AN_ID.fullmatch(key(header)):
        return True
    may_be_unknown = place.table == "stock" or place.column == "component_id"
    return not may_be_unknown and candidate.ids <= others and len(candidate.ids) >= _FEWEST_IDS


def _headers(source: Source) -> list[str]:
    return [cell.header.strip() for cell in source.fields if cell.header.strip()][:_MOST_COLUMNS]
