"""What HiFST, Cambridge's decoder, adds to OpenFst: two kinds of weight, and reserved labels."""

import os
from collections.abc import Iterable
from itertools import islice

import pynini

from fstsimp.automata.acceptor import check_cost
from fstsimp.errors import InputError, located
from fstsimp.text import iter_lines

PAIR = "tropical_LT_tropical"
SPARSE = {"tropicalsparsetuple": "f", "tropicalsparsetuple64": "d"}  # with their ``struct`` codes
PAIR_NOTE = f"of each {PAIR} weight, the total cost is read and the second part is left out"

_VARIABLE = "TUPLEARC_WEIGHT_VECTOR"
_NO_WORDS = (999_999_999, 999_999_998)  # stand where a source word was deleted, or was unknown


def without_marks(fst: pynini.Fst) -> pynini.Fst:
    """Make epsilon, in place, of the labels that stand for no word."""
    pairs = [(label, 0) for label in _NO_WORDS]
    return fst.relabel_pairs(pairs, pairs)


class FeatureWeights:
    """Turns a tuning lattice's features into a cost, by the environment, as HiFST's tools do."""

    def __init__(self) -> None:
        file, text = os.environ.get(f"{_VARIABLE}_FILE"), os.environ.get(_VARIABLE, "")
        if file:
            text = "".join(islice(iter_lines(file), 1))
        with located(file or _VARIABLE):
            self._weights = list(map(check_cost, text.split(","))) if text.strip() else []
        self.note = "the features of its tropicalsparsetuple weights are added up" + (
            f" as {_VARIABLE}{'_FILE' * bool(file)} weighs them, and are not kept"
            if self._weights
            else f" with a weight of 1 each; set {_VARIABLE}=W1,W2,... to weigh them"
        )

    def cost(self, default: float, features: Iterable[tuple[int, float]]) -> float:
        return default + sum(self._weight(number) * value for number, value in features)

    def _weight(self, number: int) -> float:
        if not self._weights:
            return 1.0
        if number > len(self._weights):
            raise InputError(f"{_VARIABLE} has no weight for feature {number}")
        return self._weights[number - 1] if number > 0 else 0.0  # the others name rules
