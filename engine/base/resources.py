"""Where the SQL and the sample plants are: inside the package once installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_INSTALLED = (_PACKAGE / "sql").is_dir()

SQL = _PACKAGE / "sql" if _INSTALLED else _PACKAGE.parent / "sql"
SAMPLES = _PACKAGE / "samples" if _INSTALLED else _PACKAGE.parent / "fixtures" / "samples"
