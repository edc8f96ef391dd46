"""Minimum error rate training on lattices (Macherey et al. 2008)."""

from fstsimp.translate.mert.optimising import optimise as optimise
