"""Compare anyone's rewrite with its source: numbers, units, names, negations, terms and URLs."""

from fstsimp.check.checker import KINDS, Finding, check
from fstsimp.check.comparing import Problem

__all__ = ["KINDS", "Finding", "Problem", "check"]
