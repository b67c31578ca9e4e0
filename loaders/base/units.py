"""The unit that a header gives its column: `Lead Time (days)`, `setup_minutes`, `pcs/h`, `h per 100`, `Scrap %`."""

import re
from typing import NamedTuple

_TIMES = {  # For each unit, the words that stand for it, and its length in seconds.
    "seconds": ("s|sec|secs|second|seconds|sek|sekunden", 1),
    "minutes": ("m|min|mins|minute|minutes|minuten", 60),
    "hours": ("h|hr|hrs|hour|hours|std|stunden", 3600),
    "days": ("d|day|days|tage|tagen|workdays", 86400),
    "weeks": ("w|wk|wks|week|weeks|wochen", 7 * 86400),
    "months": ("month|months|monate", 30 * 86400),
}
_BY_WORD = {word: name for name, (words, _) in _TIMES.items() for word in words.split("|")}
# These words are units only at the end of a header. In `Min Idle` and `Std Time` they mean something else.
_ONLY_LAST = ("s", "m", "h", "d", "w", "min", "std", "second", "day", "week", "month")
_PIECE = "(?:pcs?|pieces?|units?|parts?|items?|ea|each|qty|output|stk|stück)"


class HeaderUnit(NamedTuple):
    name: str
    seconds: int = 0
    pieces: int = 1  # The number of pieces that the time is for.
    is_rate: bool = False  # The number counts the pieces that are made in one unit of time.

    def __str__(self) -> str:
        name = {"days": "days of 24 hours", "months": "months of 30 days"}.get(self.name, self.name)
        if self.is_rate:
            return f"pieces per {self.name[:-1]}"
        return name if self.pieces == 1 else f"{name} per {self.pieces:,} pieces"


PERCENT = HeaderUnit("percent")


class Measure(NamedTuple):
    """A header, divided into its unit and its other words."""

    subject: str  # The words of the header other than the unit.
    unit: HeaderUnit | None = None
    per_piece: bool = False


def measure(header: str) -> Measure:
    """Divides a header into its unit, if it has one, and its other words.

    For example, `Lead Time (days)` gives the subject `lead time` and the unit `days`.
    """
    text = _as_words(header)
    if found := re.search(r"(?:\bin )?\b(?:percent|pct|percentage)$|^percent\b", text):
        return Measure(_without(text, found), PERCENT)
    found = re.search(rf"\b{_PIECE} per (\w+)$", text)
    if found and found[1] in _BY_WORD:
        return Measure(_without(text, found), _time(found[1], is_rate=True), per_piece=True)
    per = re.search(rf"\bper (?:([1-9]\d{{0,5}})\b(?: {_PIECE}\b)?|{_PIECE}\b)", text)
    words = (_without(text, per) if per else text).split()
    places = [
        place for place, word in enumerate(words) if word in _BY_WORD and (word not in _ONLY_LAST or word == words[-1])
    ]
    if len(places) != 1 or words[places[0] - 1] == "per":
        return Measure(" ".join(words), None, bool(per))
    [unit_place] = places
    before = re.sub(r"(?:\bin ?)?(?:\b(?:calendar|working|work|business))?$", "", " ".join(words[:unit_place]))
    subject = " ".join([*before.split(), *words[unit_place + 1 :]])
    pieces = int(per[1] or 1) if per else 1
    return Measure(subject, _time(words[unit_place], pieces=pieces), bool(per))


def _as_words(header: str) -> str:
    """Returns the header as words in lower case, with signs spelt out. `RunTime (h/100)` gives `run time h per 100`."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).lower()
    text = re.sub(r"(second|minute|min|hour|hr|day|week|month)\(s\)", r"\1s", text)
    text = text.replace("mm:ss", "minutes" if "h:mm" not in text else "mm").replace("%", " percent ")
    text = re.sub(r"hh?:mm", "hours", text).replace("/", " per ")
    text = re.sub(r"(?<=\d)[,.](?=000)", "", text)
    text = " ".join(re.findall(r"[^\W_]+|[$€£¥]", text))
    return re.sub(r"\b[up]ph\b", "pcs per h", text)


def _time(word: str, pieces: int = 1, is_rate: bool = False) -> HeaderUnit:
    """Returns the unit of time that a word such as `hrs` stands for."""
    name = _BY_WORD[word]
    _, seconds = _TIMES[name]
    return HeaderUnit(name, seconds, pieces, is_rate)


def _without(text: str, found: re.Match[str]) -> str:
    """Returns the text without the part that was found."""
    return f"{text[: found.start()]} {text[found.end() :]}".strip()
