"""Where the book and the papers' data are: inside an installed package, or beside lib/."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE if (_PACKAGE / "book").is_dir() else _PACKAGE.parents[1]
BOOK = ROOT / "book"
DATA = ROOT / "data"
