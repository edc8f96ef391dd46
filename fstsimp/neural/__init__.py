"""Pretrained Hugging Face models. Loading one needs the ``neural`` extra."""

from fstsimp.neural.loading import load_pretrained as load_pretrained
from fstsimp.neural.loading import require_extra as require_extra
