"""From a bitext to a Hiero model. docs/skeleton-translation.md describes each step."""

from fstsimp.translate.training.steps import train as train
