"""`python -m stenella`, for where the `stenella` script is not on the path."""

import sys

from stenella.cli import console_main

if __name__ == "__main__":
    sys.exit(console_main())
