"""From a file's bytes to its text: gzip, byte-order marks, UTF-16 and Windows code pages."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from loaders.base.names import shown
from loaders.base.notices import Notice
from loaders.base.problems import InputError, Problem
from loaders.model.source import unreadable
from loaders.schema import ANY_RATIO_BYTES, MAX_GZIP_BYTES, MAX_PACKING_RATIO

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_MOST_CELLS = 5_000
_PRINTABLE = bytes(range(32, 127)) + b"\r\n"
_CHUNK = 2**18


def is_packed(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(2) == b"\x1f\x8b"


def open_text(path: Path, encoding: str) -> io.TextIOWrapper:
    """The text, with every kind of line end as a line feed."""
    if is_packed(path):
        import gzip

        return io.TextIOWrapper(gzip.GzipFile(path), encoding)
    return path.open(encoding=encoding)


def read_text(path: Path) -> str:
    """The whole of a small file that no setting describes."""
    if (encoding := survey(path).unicode) is None:
        from loaders.formats.code_pages import code_page

        encoding = code_page(_sample([path])) or "cp1252"
    try:
        with open_text(path, encoding) as file:
            return file.read().lstrip("\ufeff").rstrip("\x1a")
    except UnicodeError:
        raise InputError(Problem("Its characters cannot be read. Save it as UTF-8.", path.name)) from None


def unpacked_limit(path: Path, most: int) -> int:
    return min(most, max(ANY_RATIO_BYTES, MAX_PACKING_RATIO * path.stat().st_size))


class Bytes(NamedTuple):
    unicode: str | None  # the form of Unicode that a file is in, or None for a code page
    has_quotes: bool
    is_printable: bool  # Its cells can hold only spaces and visible ASCII.


def survey(path: Path) -> Bytes:
    """Reads all of a file, within the limit on gzip."""
    chunks = _chunks(path)
    head = next(chunks, b"")
    found = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1")):
        message = "This is a workbook, archive or Parquet file, not text. Give it its proper ending, or save it as CSV."
        raise InputError(Problem(message, path.name))
    if found is None and 8 * head[:4096].count(0) > len(head[:4096]):
        found = "utf-16-le" if head[1:4096:2].count(0) > head[:4096:2].count(0) else "utf-16-be"
    head = head.removeprefix(codecs.BOM_UTF8)
    decoder = codecs.getincrementaldecoder("utf-8")()
    valid = True
    has_quotes = False
    is_printable = True
    while head:
        is_printable = is_printable and not head.translate(None, _PRINTABLE)
        has_quotes = has_quotes or b'"' in head
        if valid and not (head.isascii() and not decoder.getstate()[0]):
            try:
                decoder.decode(head)
            except UnicodeError:
                valid = False
        head = next(chunks, b"")
    unicode = found or ("utf-8" if valid and not decoder.getstate()[0] else None)
    return Bytes(unicode, has_quotes, is_printable and not has_quotes)


def guess_code_page(path: Path, neighbours: Iterable[Path], warnings: list[str]) -> str:
    """By the file's own words, or else together with those of the plant's other files."""
    from loaders.formats.code_pages import NAMES, code_page, is_utf8, words_of

    cells = _sample([path])
    words = words_of(cells)
    own = code_page(cells)
    with suppress(UnicodeError):
        if own in (None, "cp1252") and all(word.decode("cp1252") == word.decode("cp1251") for word in words):
            return "cp1252"
    # A few words may fit two code pages, and an id must come out the same in every file.
    together = code_page(cells | _sample(each for each in neighbours if survey(each).unicode is None))
    page = together if own is None or (own, together) == ("cp1252", "cp1250") else own
    if page is None:
        example = max(words, key=len, default=b"")
        western, cyrillic = (shown(example.decode(each, "replace")) for each in ("cp1252", "cp1251"))
        message = (
            f"It is not UTF-8, and its code page is unclear: one word may be {western} or {cyrillic}. Set "
            'encoding = "cp1252" (Western) in plant.toml, or one of '
            f"{', '.join(f'{page} ({name})' for page, name in NAMES.items() if page != 'cp1252')}; or save it as UTF-8."
        )
        if any(map(is_utf8, words)):
            message = "Part of it is UTF-8 and part is not. Save it again as UTF-8, or set encoding in plant.toml."
        raise InputError(Problem(message, path.name))
    read = re.findall(r"[^\W\d_]+", b" ".join(sorted(cells)).decode(page, "replace"))
    word = max((each for each in read if not each.isascii()), key=len, default="")
    message = f"{path.name} is not UTF-8, and is read as {NAMES[page]} ({page}), which gives {shown(word)}."
    warnings.append(Notice("code-page", f"{message} If that is wrong, set encoding in plant.toml."))
    return page


def _sample(paths: Iterable[Path]) -> set[bytes]:
    """Some of the cells with bytes beyond ASCII. No East Asian character has one of these separators as a byte."""
    cells: set[bytes] = set()
    for path in paths:
        own: set[bytes] = set()
        rest = b""
        unread = 8
        for chunk in _chunks(path):
            whole, _, rest = (rest[-_CHUNK:] + chunk).replace(b"\r", b"\n").rpartition(b"\n")
            if not whole.isascii():
                own.update(cell for cell in re.split(rb"[\n\t,;]", whole) if not cell.isascii())
                if not (unread := unread - 1) or len(own) > _MOST_CELLS:
                    rest = b""
                    break
        cells |= own | {cell for cell in re.split(rb"[\t,;]", rest) if not cell.isascii()}
    return cells


def _chunks(path: Path) -> Iterator[bytes]:
    if not is_packed(path):
        with path.open("rb") as file:
            yield from iter(lambda: file.read(_CHUNK), b"")
        return
    import gzip
    import zlib

    limit = unpacked_limit(path, MAX_GZIP_BYTES)
    try:
        with gzip.open(path) as packed:
            while chunk := packed.read(_CHUNK):
                if packed.tell() > limit:
                    message = f"It unpacks to more than {limit >> 20:,} MiB, the limit for its size. Unpack it first."
                    raise InputError(Problem(message, path.name))
                yield chunk
    except (OSError, EOFError, zlib.error) as error:
        raise unreadable(path.name, error) from None
