"""The Hiero decoder: a chart of FSTs, expanded by replacement and composed with the LM."""

from fstsimp.translate.decoding.decoder import Decoder as Decoder
from fstsimp.translate.decoding.effort import Effort as Effort
