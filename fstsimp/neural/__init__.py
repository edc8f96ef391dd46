"""Pretrained Hugging Face models. Loading one needs the ``neural`` extra."""

from fstsimp.neural.loading import load_pretrained, require_extra

__all__ = ["load_pretrained", "require_extra"]
