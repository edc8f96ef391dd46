"""A sentence that is too long for the neural scorer is translated without it."""

import warnings
from dataclasses import replace

from fstsimp.errors import FstsimpWarning
from fstsimp.translate.neural.scoring import TooLongError
from fstsimp.translate.pipeline import Outcome, Pipeline
from fstsimp.translate.sentences import Sentence
from fstsimp.translate.system import System


def run_at_any_length(pipeline: Pipeline, system: System, sentence: Sentence) -> Outcome:
    """`Pipeline.run`. The outcome's weights are those of the system that did the work."""
    try:
        return pipeline.run(system, sentence)
    except TooLongError as error:
        message = f"{error}, so this one is translated without it"
    warnings.warn(message, FstsimpWarning, stacklevel=1)
    return pipeline.run(replace(system, skeleton_scores="hiero", rescore=False), sentence)
