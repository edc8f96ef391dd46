"""From a bitext to a Hiero model. docs/hiero-training.md describes each step."""

from fstsimp.translate.training.steps import train as train
