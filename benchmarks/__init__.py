"""Measurements. Run each from the checkout, as ``python -m benchmarks.NAME``."""

import os
from pathlib import Path

DATA = Path(os.environ.get("FSTSIMP_DATA", Path(__file__).parents[2] / "shared" / "data"))
