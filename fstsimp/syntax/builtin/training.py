"""Train a parser on treebanks. Needs the ``neural`` extra."""

import random
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import torch
from scipy.optimize import minimize

from fstsimp.errors import InputError
from fstsimp.neural import load_pretrained
from fstsimp.syntax.builtin.batches import Labels, batches, words_of
from fstsimp.syntax.builtin.export import to_onnx
from fstsimp.syntax.builtin.features import SPECIAL_PIECES, Featuriser
from fstsimp.syntax.builtin.fitting import Fitter
from fstsimp.syntax.builtin.lemmas import learn_endings
from fstsimp.syntax.builtin.model_file import ParserModel
from fstsimp.syntax.builtin.network import Network
from fstsimp.syntax.builtin.parser import Analyser
from fstsimp.syntax.sentence import Sentence

# The encoder can read 512 pieces, but few training sentences pass 128, and it parses worse there.
_WINDOW = 128


def train_parser(
    sentences: Sequence[Sentence],
    development: Sequence[Sentence],
    encoder: str,
    epochs: int,
    credit: str = "",
    report: Callable[[str], None] = lambda line: None,
) -> tuple[ParserModel, float]:
    """Fine-tune an encoder as a tagger and parser.

    Args:
        sentences: The trees to learn from.
        development: Other trees, on which confidence is calibrated.
        encoder: A BERT model's Hugging Face name or folder.
        epochs: Passes over the sentences.
        credit: Stored in the model.
        report: Is given a line of progress after each epoch.

    Returns:
        The model, and its LAS on the development trees.

    Raises:
        InputError: The encoder cannot be loaded or is not BERT, or there is nothing to learn.
    """
    random.seed(0)
    torch.manual_seed(0)
    featuriser, pretrained = _load_encoder(encoder)
    labels = Labels.of(sentences)
    if "root" not in labels.relations or len(labels.relations) < 2:
        raise InputError("the trees need Universal Dependencies relations, 'root' among them")
    network = Network(pretrained, len(labels.tags), len(labels.relations)).train()
    fitter = Fitter(network)
    for epoch in range(epochs):
        work = list(batches(sentences, featuriser, labels, len(network.positions)))
        if not work:
            raise InputError("every sentence is longer than the encoder can read")
        loss = sum(
            fitter.step(batch, (epoch + (index + 1) / len(work)) / epochs)
            for index, batch in enumerate(work)
        )
        report(f"Epoch {epoch + 1} of {epochs}: loss {loss / len(work):.3f}")
    network.load_state_dict(fitter.average)
    model = package(network, featuriser, labels, sentences, credit)
    return model, calibrate(model, development)


def package(
    network: Network,
    featuriser: Featuriser,
    labels: Labels,
    sentences: Sequence[Sentence],
    credit: str,
) -> ParserModel:
    """A trained network in 8 bits, with the sentences' lemmas. It is not yet calibrated."""
    tokenizer, window = featuriser.tokenizer.to_str(), min(_WINDOW, len(network.positions))
    lemmas = learn_endings(sentences)
    return ParserModel(credit, *labels, tokenizer, window, lemmas, (1.0, 0.0), to_onnx(network))


def calibrate(model: ParserModel, development: Sequence[Sentence]) -> float:
    """Fit the model's confidence to its errors on these trees (Platt 1999), and return its LAS."""
    analyses = Analyser(model).analyse(map(words_of, development))
    log_odds: list[float] = []
    exact: list[bool] = []
    labelled = 0
    for sentence, (_, heads, relations, odds) in zip(development, analyses, strict=True):
        log_odds.extend(odds)
        for token, head, relation in zip(sentence.tokens, heads, relations, strict=True):
            exact.append((token.head, token.relation) == (head, relation))
            labelled += (
                token.head == head and token.relation.split(":")[0] == relation.split(":")[0]
            )
    signs, odds = np.where(exact, -1, 1), np.array(log_odds)

    def loss(line: np.ndarray) -> float:
        # The second term holds a small sample's fit near the network's own odds.
        return (
            np.logaddexp(0, signs * (line[0] * odds + line[1])).sum() + ((line - [1, 0]) ** 2).sum()
        )

    slope, intercept = minimize(loss, [1.0, 0.0], method="Nelder-Mead").x
    model.calibration = round(float(slope), 4), round(float(intercept), 4)
    return 100 * labelled / len(exact)


def _load_encoder(name: str) -> tuple[Featuriser, Any]:
    tokenizer, encoder = load_pretrained(name, unused=("pooler.",))
    if encoder.config.model_type != "bert" or encoder.config.hidden_act != "gelu":
        cause = f"the encoder must be a BERT model with GELU, not '{encoder.config.model_type}'"
        raise InputError(cause, name)
    if not tokenizer.get_vocab().keys() >= set(SPECIAL_PIECES):
        raise InputError(f"the encoder's tokenizer must have {', '.join(SPECIAL_PIECES)}", name)
    return Featuriser(tokenizer.backend_tokenizer), encoder
