"""From a model and options to the searches of a batch of sentences."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from fstsimp.simplify.built_in import built_in_sources
from fstsimp.simplify.model import Model
from fstsimp.simplify.options import Options
from fstsimp.simplify.scoring import Scorer
from fstsimp.simplify.search import Search, Setup
from fstsimp.simplify.sources import EditSource, ParsedSentence, gather
from fstsimp.simplify.weights import ASKED_LENGTH_WEIGHT, CONCISE_LENGTH_WEIGHT, default_weights
from fstsimp.tuning import LogLinear

# Some sentences have little to spare, so a text reaches its length only if the rest fall short.
_CONCISE_SHORTFALL = 0.1
_USUALLY_REACHED = 0.72  # below this length, the rest must also aim lower


def scorer_for(model: Model, options: Options) -> Scorer:
    # A model trained without the guard, or by an earlier release, lacks some sets and features.
    stored = model.settings.weights.get(options.weight_set, model.settings.weights[options.method])
    weights = default_weights(True)[options.weight_set] | stored
    if options.length is not None:
        weights["length"] = max(weights["length"], ASKED_LENGTH_WEIGHT, -3 * weights["ease"])
    elif options.mode == "concise":
        weights["length"] = max(weights["length"], CONCISE_LENGTH_WEIGHT)
    length = options.wanted_length or model.settings.length
    if options.mode == "concise":
        length *= min(1.0, length / _USUALLY_REACHED) ** (1 if options.length is None else 3)
    shortfall = _CONCISE_SHORTFALL if options.mode == "concise" else 1.0
    return Scorer(LogLinear(weights), model.word_lm, model.tag_lm, length, shortfall)


def set_up(model: Model, options: Options, own_sources: Iterable[EditSource] = ()) -> Setup:
    """Choose the sources and the weights. A source's weights fill in for those the model lacks."""
    sources, scorer = [*built_in_sources(model, options), *own_sources], scorer_for(model, options)
    weights = {"rule_cost": 1.0}
    for source in sources:
        weights.update(source.weights)
    scorer = replace(scorer, weights=LogLinear(weights | scorer.weights.weights))
    return Setup(model, options, scorer, sources)


def searches(setup: Setup, sentences: Sequence[ParsedSentence]) -> Iterator[Search]:
    """A search for each sentence. The sources see them all at once."""
    offers = gather(setup.sources, sentences)
    return (Search(setup, each, *offer) for each, offer in zip(sentences, offers, strict=True))
