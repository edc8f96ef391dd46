"""Simplification by rules over dependency trees (Siddharthan and Angrosh 2014).

A ``RuleSet`` holds the rules of some files, and each ``Rule`` prints in the rule language.
"""

from fstsimp.dependency.grammar import RuleSet
from fstsimp.dependency.rule import Rule

__all__ = ["Rule", "RuleSet"]
