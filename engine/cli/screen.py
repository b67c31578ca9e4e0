"""Fits a summary on one screen. Its lists get shorter, and the least important lists become one line each."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.cli.output import printable, section

LINES = 35
MOST_ROWS = 10
_FEWEST_ROWS = 3


@dataclass
class Listing:
    title: str
    header: Sequence[str] | None
    rows: Sequence[Sequence[str]]
    # The number of rows in the whole list, which may be more than `rows` has. With 0, left-out rows are not counted.
    total: int = 0
    in_brief: str | None = None  # The one line that may stand for the list. With None, the list always stays a list.
    importance: int = 0  # The list with the least importance is the first to become one line.
    can_be_cut: bool = True
    footnote: str | None = None

    def lines(self, most_rows: int) -> list[str]:
        shown = self.rows[:most_rows] if self.can_be_cut else self.rows
        rows = [self.header, *shown] if self.header else shown
        footnote = [f"  {self.footnote}"] if self.footnote else []
        return section(self.title, rows, self.total - len(shown)) + footnote


Piece = Listing | list[str]


def fitted(pieces: list[Piece]) -> str:
    """Returns the pieces as one text, which is shortened to at most LINES lines if that is possible.

    Nothing is lost by shortening, because the plan's tables and the report have every row.
    """
    may_be_brief = [each for each in pieces if isinstance(each, Listing) and each.in_brief]
    may_be_brief.sort(key=lambda each: each.importance)
    for brief in range(len(may_be_brief) + 1):
        for most_rows in range(MOST_ROWS, _FEWEST_ROWS - 1, -1):
            lines = _lines(pieces, may_be_brief[:brief], most_rows)
            if len(lines) <= LINES:
                return "\n".join(lines)
    return "\n".join(lines)


def _lines(pieces: list[Piece], brief: list[Listing], most_rows: int) -> list[str]:
    """Returns the lines of the pieces. Each list in `brief` becomes one line, and others are cut to `most_rows`."""
    lines: list[str] = []
    follows_brief = False
    for piece in filter(None, pieces):
        is_brief = any(piece is each for each in brief)
        if not isinstance(piece, Listing):
            lines += piece
        elif is_brief:
            if not follows_brief:
                lines.append("")
            lines.append(printable(piece.in_brief or ""))
        else:
            lines += piece.lines(most_rows)
        follows_brief = is_brief
    return lines
