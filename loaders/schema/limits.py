"""Limits on what is read, each far above real use."""

MAX_SPAN = 10**9
MAX_NUMERIC_MOMENT = 10**11
MAX_QUANTITY = 10**12
MAX_COUNT = 10**6
MAX_RANK = 10**9
MAX_STEP = 10**11
YEARS = (1900, 2199)  # A column with `any_year` may have other years, to mean "since always" or "forever".

MAX_ID_LENGTH = 1_000
MAX_CELL_LENGTH = 131_072
MAX_LINE_LENGTH = 1_000_000
MAX_WORKBOOK_BYTES = 2**30  # The size after unpacking.
MAX_SHEET_CELLS = 20_000_000  # The cells in the rectangle around the values.
MAX_GZIP_BYTES = 8 * 2**30  # The size after unpacking.
MAX_PACKING_RATIO = 200  # This applies to a workbook or gzip file that unpacks to more than ANY_RATIO_BYTES.
ANY_RATIO_BYTES = 64 * 2**20
