"""What decode and guide write besides their translations."""

import sys
from pathlib import Path

from fstsimp.errors import InputError


def make_folders(*folders: str | None) -> None:
    """Those that were asked for. Do it first, so that a bad path fails before the long work."""
    for folder in filter(None, folders):
        if Path(folder).exists() and not Path(folder).is_dir():
            raise InputError("this is a file: give a folder", folder)
        Path(folder).mkdir(parents=True, exist_ok=True)


def report_failures(failed: int, total: int) -> None:
    print(f"Failed compositions, left as plain translations: {failed} of {total}.", file=sys.stderr)
