"""fstsimp score-links"""

import json
from typing import Annotated

from typer import Argument

from fstsimp.cli.options import (
    AsJson,
)
from fstsimp.errors import InputError


def score_links(
    predicted: Annotated[
        str, Argument(metavar="PREDICTED", help="The output of align --format jsonl; - is stdin.")
    ],
    gold: Annotated[str, Argument(metavar="GOLD", help="JSON Lines with the right links.")],
    as_json: AsJson = False,
) -> None:
    """Score sentence links against gold: precision, recall and F1."""
    from fstsimp.align import read_gold, scoring

    if predicted == gold == "-":
        raise InputError("only one file can be read from standard input")
    truth = read_gold(gold)
    score = scoring.score_links(read_gold(predicted), truth)
    if as_json:
        keys = "precision", "recall", "f1", "correct", "predicted", "gold"
        print(json.dumps({key: getattr(score, key) for key in keys}, indent=2))
    else:
        print(f"Precision  {score.precision:.3f}  {score.correct} of {score.predicted} predicted")
        print(f"Recall     {score.recall:.3f}  {score.correct} of {score.gold} gold")
        print(f"F1         {score.f1:.3f}")
