"""Train a whole model: grammar, language models and weights."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path

from fstsimp.dependency import RuleSet
from fstsimp.dependency.harvest import harvest_rules
from fstsimp.dependency.harvest.generalising import SynonymTest
from fstsimp.dependency.language import VERSION
from fstsimp.errors import InputError
from fstsimp.lexicon import Lexicon
from fstsimp.lexicon.candidates import candidates
from fstsimp.lexicon.difficulty import Difficulty
from fstsimp.lexicon.ranking import rank
from fstsimp.lexicon.sources import WordData
from fstsimp.lm import LanguageModel, estimate
from fstsimp.simplify.corpus import Corpus, ParsedText, TreePairs
from fstsimp.simplify.model import Model, Settings, authored_rules, bundled_lexicon
from fstsimp.simplify.simplifier import Simplifier
from fstsimp.simplify.tuning import Development, tune
from fstsimp.simplify.weights import default_weights
from fstsimp.stsg import Grammar, GrammarOptions, estimate_grammar
from fstsimp.stsg.rule import word_key
from fstsimp.syntax import Sentence
from fstsimp.text.accents import composed
from fstsimp.text.reading import StrPath

GRAMMARS = {
    "simplett": GrammarOptions(),
    "simplett-rarity": GrammarOptions(),
    "augmented-km": GrammarOptions(deletion_only=True),
    "km": GrammarOptions(deletion_only=True, levels=1),
}
# The ranker gives this much to a listed plain word, or a synonym in a word's commonest sense.
_SYNONYM_SCORE = 3.4
_USUAL_SENSES = 3


def train(
    corpus: Corpus,
    *,
    grammar: str | Grammar = "simplett",
    guarded: bool = True,
    min_count: int = 2,
    lm: LanguageModel | None = None,
    dev_sources: Sequence[str] = (),
    dev_references: Sequence[Sequence[str]] = (),
    metric: str = "sari",
    min_bleu: float = 0.0,
    credit: str = "",
    jobs: int = 1,
    words: StrPath | None = None,
) -> Simplifier:
    """Learn a simplifier. docs/training.md has the details.

    Args:
        corpus: The parsed sentence pairs.
        grammar: The name of a kind of tree grammar to estimate, or a grammar to use as it is.
        guarded: False gives the tree transduction paper's model, which may apply any rule.
        min_count: How often a tree rule must occur to be kept.
        lm: A word model to use. By default one is estimated from the simple sentences.
        dev_sources: Sentences to tune on. Without any, the weights are the defaults.
        dev_references: For each reference file, a list with a line for each of ``dev_sources``.
        metric: What tuning maximises: "sari" or "bleu".
        min_bleu: Tuning for SARI loses a point for each point of BLEU below this.
        credit: A note on the data's origin and licence, which the model stores.
        jobs: How many processes to use.
        words: A folder of WordNet tables, ratings and plain-language lists. With it, the
            lexicon's ranker filters the harvested rules.

    Returns:
        The trained simplifier.

    Raises:
        InputError: The grammar or the metric is unknown, or the data cannot be used.
    """
    check_choices(grammar, metric)
    development = Development(list(map(composed, dev_sources)), dev_references, metric, min_bleu)
    lexicon = bundled_lexicon()
    test = synonym_test(WordData.read(Path(words)), lexicon) if words else None
    numbers = corpus.usable()
    weights = default_weights(guarded)
    if grammar == "simplett-rarity":
        weights["stsg"].setdefault("rarity", 1.0)
    record: dict[str, object] = {"credit": credit, "grammar": "given"}
    if isinstance(grammar, str):
        options = replace(GRAMMARS[grammar], min_count=min_count)
        record |= {"grammar": grammar, **asdict(options)}
        grammar = estimate_grammar(TreePairs(corpus, numbers, clean=guarded), options, jobs)
    settings = Settings(
        parser=corpus.parser,
        trees=corpus.tree_kind,
        pairs=len(numbers),
        length=corpus.length_ratio(numbers),
        guarded=guarded,
        weights=weights,
        start=grammar.start,
        training=record,
    )
    simple = list(_distinct([corpus.pairs[number][1] for number in numbers]))
    rules = RuleSet([*authored_rules(), _harvested(corpus, numbers, test, jobs)])
    lms = lm or _word_model(simple), _tag_model(simple)
    model = Model(settings, grammar, *lms, rules, lexicon)
    if dev_sources:
        tune(model, development, jobs)
    return Simplifier(model)


def check_choices(grammar: str | Grammar, metric: str) -> None:
    if isinstance(grammar, str) and grammar not in GRAMMARS:
        raise InputError(f"unknown grammar {grammar!r}: use {', '.join(GRAMMARS)}")
    if metric not in ("sari", "bleu"):
        raise InputError(f"unknown metric {metric!r}: use sari or bleu")


def synonym_test(words: WordData, lexicon: Lexicon) -> SynonymTest:
    """The lexicon's ranker as a filter. It sees no pairs, so it is a second witness.

    The ranker also likes a vaguer word, or one in a rare sense: "average" for "median". So the old
    word's first sense must be a usual one of the new word, unless the lexicon has the same swap.
    """
    difficulty = Difficulty(words)
    listed = {(entry.headword, entry.replacement) for entry in lexicon}

    def is_synonym(old: str, new: str, upos: str) -> bool:
        headword = old, upos.lower()
        ranked = dict(rank(headword, candidates(headword, (), words, {}), (), difficulty))
        usual = set(words.senses.get((new, upos.lower()), [])[:_USUAL_SENSES])
        mutual = not usual.isdisjoint(words.senses.get(headword, [])[:1])
        return ranked.get(new, 0.0) >= _SYNONYM_SCORE and (mutual or (old, new) in listed)

    return cache(is_synonym)


def _harvested(
    corpus: Corpus, numbers: list[int], test: SynonymTest | None, jobs: int
) -> tuple[str, str]:
    """The harvested rules as a rule file, which is how a model stores them."""
    pairs = [(*(side.sentences for side in corpus.pairs[n]), corpus.links[n]) for n in numbers]
    rules = harvest_rules(pairs, jobs=jobs, is_synonym=test)  # type: ignore[arg-type]
    return "harvested.rules", "\n\n".join([f"VERSION {VERSION}", *map(str, rules)]) + "\n"


def _distinct(sides: list[ParsedText]) -> Iterator[Sentence]:
    """Each sentence once, so that repeating it cannot carry its n-grams past pruning."""
    return iter({s.text: s for side in sides for s in side.sentences}.values())


def _word_model(sentences: list[Sentence]) -> LanguageModel:
    words = ([word_key(token.form) for token in sentence.tokens] for sentence in sentences)
    return LanguageModel.from_bytes(estimate(words, 3, min_counts=(1, 2, 2)).encode())


def _tag_model(sentences: list[Sentence]) -> LanguageModel:
    tags = ([token.tag for token in sentence.tokens] for sentence in sentences)
    return LanguageModel.from_bytes(estimate(tags, 4, min_counts=(1, 1, 2, 3)).encode())
