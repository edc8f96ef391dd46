"""Scores for simplification. Each sentence's statistics are kept apart from their aggregation."""

from fstsimp.metrics.bleu import Bleu, oracle_bleu
from fstsimp.metrics.bootstrap import paired_bootstrap
from fstsimp.metrics.chrf import Chrf
from fstsimp.metrics.readability import fkgl
from fstsimp.metrics.report import evaluate
from fstsimp.metrics.sari import Sari

__all__ = ["Bleu", "Chrf", "Sari", "evaluate", "fkgl", "oracle_bleu", "paired_bootstrap"]
