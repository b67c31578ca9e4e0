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
_GZIP_START = b"\x1f\x8b"
_BINARY_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1")  # A zip archive, an old workbook and Parquet.
_UTF16_SAMPLE_BYTES = 4096
_MOST_CELLS = 5_000  # A file's sample ends once it has more than this many cells.
_MOST_CHUNKS = 8  # A file's sample also ends after this many chunks with bytes beyond ASCII.
_PRINTABLE = bytes(range(32, 127)) + b"\r\n"
_CHUNK = 2**18


def is_packed(path: Path) -> bool:
    """Returns whether the file is compressed with gzip."""
    with path.open("rb") as file:
        return file.read(len(_GZIP_START)) == _GZIP_START


def open_text(path: Path, encoding: str) -> io.TextIOWrapper:
    """Opens the file as text, unpacked if need be. Every kind of line end is read as a line feed."""
    if is_packed(path):
        import gzip

        return io.TextIOWrapper(gzip.GzipFile(path), encoding)
    return path.open(encoding=encoding)


def read_text(path: Path) -> str:
    """Returns the whole text of a small file. The encoding is found from the file, and not from a setting."""
    encoding = survey(path).unicode
    if encoding is None:
        from loaders.formats.code_pages import code_page

        encoding = code_page(_sample([path])) or "cp1252"
    try:
        with open_text(path, encoding) as file:
            return file.read().lstrip("\ufeff").rstrip("\x1a")
    except UnicodeError:
        raise InputError(Problem("Its characters cannot be read. Save it as UTF-8.", path.name)) from None


def unpacked_limit(path: Path, most: int) -> int:
    """Returns how many bytes this packed file may unpack to. The result is never more than `most`."""
    return min(most, max(ANY_RATIO_BYTES, MAX_PACKING_RATIO * path.stat().st_size))


class Bytes(NamedTuple):
    unicode: str | None  # The form of Unicode that the file is in, or None for a code page.
    has_quotes: bool
    is_printable: bool  # The file's cells can hold only spaces and visible ASCII.


def survey(path: Path) -> Bytes:
    """Reads all of a file, within the limit on gzip, and returns what its bytes show.

    Raises InputError if the file is a workbook, an archive or Parquet.
    """
    chunks = _chunks(path)
    head = next(chunks, b"")
    found = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    if head.startswith(_BINARY_STARTS):
        message = "This is a workbook, archive or Parquet file, not text. Give it its proper ending, or save it as CSV."
        raise InputError(Problem(message, path.name))
    start = head[:_UTF16_SAMPLE_BYTES]
    if found is None and 8 * start.count(0) > len(start):  # Text with so many zero bytes is UTF-16 with no mark.
        found = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    head = head.removeprefix(codecs.BOM_UTF8)
    decoder = codecs.getincrementaldecoder("utf-8")()
    valid = True
    has_quotes = False
    is_printable = True
    while head:
        is_printable = is_printable and not head.translate(None, _PRINTABLE)
        has_quotes = has_quotes or b'"' in head
        if valid and (not head.isascii() or _is_inside_character(decoder)):
            try:
                decoder.decode(head)
            except UnicodeError:
                valid = False
        head = next(chunks, b"")
    if found is None and valid and not _is_inside_character(decoder):
        found = "utf-8"
    return Bytes(found, has_quotes, is_printable and not has_quotes)


def _is_inside_character(decoder: codecs.IncrementalDecoder) -> bool:
    """Returns whether the decoder has read the first bytes of a character, and waits for the rest."""
    waiting_bytes, _ = decoder.getstate()
    return bool(waiting_bytes)


def guess_code_page(path: Path, neighbours: Iterable[Path], warnings: list[str]) -> str:
    """Returns the code page of a file that is not Unicode. Raises InputError if the code page is unclear.

    The file's own words decide, or else its words together with the words of `neighbours`, the plant's other files. A
    warning is added, unless the words are the same in the Western and the Cyrillic code page.
    """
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
        western = shown(example.decode("cp1252", "replace"))
        cyrillic = shown(example.decode("cp1251", "replace"))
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
    """Returns some of the files' cells that have bytes beyond ASCII.

    The bytes can be split into cells before they are decoded, because no East Asian character has a separator as a
    byte.
    """
    cells: set[bytes] = set()
    for path in paths:
        own: set[bytes] = set()
        rest = b""
        unread = _MOST_CHUNKS
        for chunk in _chunks(path):
            whole, _, rest = (rest[-_CHUNK:] + chunk).replace(b"\r", b"\n").rpartition(b"\n")
            if not whole.isascii():
                own.update(cell for cell in re.split(rb"[\n\t,;]", whole) if not cell.isascii())
                unread -= 1
                if unread == 0 or len(own) > _MOST_CELLS:
                    rest = b""
                    break
        cells |= own | {cell for cell in re.split(rb"[\t,;]", rest) if not cell.isascii()}
    return cells


def _chunks(path: Path) -> Iterator[bytes]:
    """Yields the file's bytes piece by piece, unpacked if need be. Raises InputError beyond the limit on gzip."""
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
