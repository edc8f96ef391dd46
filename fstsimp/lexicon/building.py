"""Build a table from some texts: find the hard words, gather candidates, rank them in context."""

from collections.abc import Iterable, Sequence

from fstsimp.lexicon.candidates import candidates, count_rewrites
from fstsimp.lexicon.difficulty import HARD, Difficulty
from fstsimp.lexicon.headwords import Tagger, find_headwords
from fstsimp.lexicon.masked import MaskedModel
from fstsimp.lexicon.ranking import fits_in_context, rank
from fstsimp.lexicon.sources import WordData
from fstsimp.lexicon.table import Entry
from fstsimp.progress import track

_BASIC_LEVEL = 2  # CEFR A2
_LEAST_SCORE, _SURE_SCORE = 2.8, 6.0  # set by hand


def build_entries(
    texts: Sequence[Iterable[str]],
    model: MaskedModel,
    tagger: Tagger,
    data: WordData,
    pairs: Iterable[tuple[str, str]] = (),
    contexts: int = 3,
) -> list[Entry]:
    """The best replacement for each hard word of some texts. They need reading before use.

    Args:
        texts: Each is a run of sentences.
        model: Proposes and scores words in context.
        tagger: Gives the Treebank tags of some words.
        data: WordNet, ratings and lists. If it is empty, only the model proposes.
        pairs: Sentences with their plain rewrites, as more evidence.
        contexts: How many uses of each word the model reads, at most.

    Returns:
        Entries, the commonest headword first. The weaker the evidence, the higher the cost.
    """
    difficulty, rewrites = Difficulty(data), count_rewrites(pairs)

    def is_hard(word: str) -> bool:
        basic = data.levels.get(word, _BASIC_LEVEL + 1) <= _BASIC_LEVEL
        return word in data.plain or (difficulty(word) >= HARD and not basic)

    phrases = [*data.plain, *(lemma for lemma, _ in data.senses)]
    found = find_headwords(texts, data, phrases, is_hard, tagger)
    uses = {h: usage.uses[:contexts] for h, usage in found.items() if " " not in h[0]}
    wanted = list(dict.fromkeys(use for some in uses.values() for use in some))
    fits = dict(track(fits_in_context(model, wanted), "Ranking words", total=len(wanted)))
    entries = []
    for headword in sorted(found, key=lambda h: (-found[h].rate, h)):
        evidence = candidates(headword, [use.form for use in found[headword].uses], data, rewrites)
        ranked = rank(headword, evidence, [fits[use] for use in uses.get(headword, ())], difficulty)
        if ranked and ranked[0][1] >= _LEAST_SCORE and is_hard(headword[0]):
            word, score = ranked[0]
            entries.append(Entry(*headword, word, (), round(max(0.0, _SURE_SCORE - score), 1)))
    return entries
