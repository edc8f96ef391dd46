"""Why an edit was made, in words that need no knowledge of the rules."""

from collections.abc import Iterable

from fstsimp.documents import Change
from fstsimp.simplify.spots import Offer

_EASIER_WORD = "Uses an easier word."
_PLAINER = "Says the same more plainly."
_SPLITS = "Splits the sentence in two."
_DROPS = "Leaves out words that the sentence can do without."
_BY_SOURCE = {
    "glossary": "Uses the term that your glossary asks for.",
    "lexicon": _EASIER_WORD,
    "context": "Uses an easier word that fits this sentence.",
    "define": "Explains a hard word.",
}
_DROPPED = {
    "idle": "a word that adds nothing",
    "aside": "an aside",
    "parenthesis": "a remark in brackets",
    "relative": "a clause that only adds detail",
    "clause": "a clause that only adds detail",
    "adjective": "a describing word",
    "adverb": "a word that says how, when or how much",
    "verb_modifier": "a detail of where, when or how",
    "noun_modifier": "a detail about a person or thing",
    "description": "a description",
    "circumstance": "a clause that gives the circumstances",
    "apposition": "a second name or description",
    "item": "an item of a list",
    "conjunct": "a statement that is joined on",
    "wrapper": "words that only lead up to a phrase",
    "opener": "an opening word",
}
_BY_FEATURE = {
    **{f"drop_{kind}": f"Leaves out {what}." for kind, what in _DROPPED.items()},
    "apposition": "Gives a description a sentence of its own.",
    "relative": "Gives a “who” or “which” clause a sentence of its own.",
    "participle": "Gives an “-ing” or “-ed” phrase a sentence of its own.",
    "coordination": "Splits joined statements into shorter sentences.",
    "subordination": "Gives a clause a sentence of its own.",
    "punctuation": "Ends the sentence where it paused.",
    "voice": "Puts first who does the action.",
    "quotation": "Puts the speaker first.",
    "order": "Puts the words in an easier order.",
    "split": _SPLITS,
    "learned_split": _SPLITS,
    "word": _EASIER_WORD,
    "loose": "Uses an easier word with nearly the same meaning.",
    "phrase": _PLAINER,
    "harvested": "Uses wording that people chose when they simplified other texts.",
    "replace": _EASIER_WORD,
    "drop": _DROPS,
}


def reason(offer: Offer, changes: Iterable[Change]) -> str:
    """One sentence. A source of edits that is not known here is described by what it does."""
    source, colon, _ = offer.rule.partition(":")
    if colon and source in _BY_SOURCE:
        return _BY_SOURCE[source]
    if known := [why for feature, why in _BY_FEATURE.items() if feature in offer.features]:
        return known[0]
    new = [change.replacement.strip(" ,") for change in changes]
    does = "Rewords this" if any(new) else "Leaves this out"
    does = "Splits the sentence" if any("." in words.split()[0] for words in new if words) else does
    who = "the model" if "grammar" in offer.features else offer.rule.removeprefix("proposed: ")
    return f"{does}, as {who} proposes."
