"""The head rules of Collins (1999), appendix A."""

from collections.abc import Sequence
from functools import lru_cache

from fstsimp.syntax.english import PUNCTUATION_TAGS

# For each parent: the side to search from, and the children to look for, best first.
_TABLE = {
    "ADJP": "left NNS QP NN $ ADVP JJ VBN VBG ADJP JJR NP JJS DT FW RBR RBS SBAR RB",
    "ADVP": "right RB RBR RBS FW ADVP TO CD JJR JJ IN NP JJS NN",
    "CONJP": "right CC RB IN",
    "FRAG": "right",
    "INTJ": "left",
    "LST": "right LS :",
    "NAC": "left NN NNS NNP NNPS NP NAC EX $ CD QP PRP VBG JJ JJS JJR ADJP FW",
    "PP": "right IN TO VBG VBN RP FW",
    "PRN": "left",
    "PRT": "right RP",
    "QP": "left $ IN NNS NN JJ RB DT CD NCD QP JJR JJS",
    "RRC": "right VP NP ADVP ADJP PP",
    "S": "left TO IN VP S SBAR ADJP UCP NP",
    "SBAR": "left WHNP WHPP WHADVP WHADJP IN DT S SQ SINV SBAR FRAG",
    "SBARQ": "left SQ S SINV SBARQ FRAG",
    "SINV": "left VBZ VBD VBP VB MD VP S SINV ADJP NP",
    "SQ": "left VBZ VBD VBP VB MD VP SQ",
    "UCP": "right",
    "VP": "left TO VBD VBN MD VBZ VB VBG VBP VP ADJP NN NNS NP",
    "WHADJP": "left CC WRB JJ ADJP",
    "WHADVP": "right CC WRB",
    "WHNP": "left WDT WP WP$ WHADJP WHPP WHNP",
    "WHPP": "right IN TO FW",
}
_Search = tuple[str, Sequence[str]]
_RULES: dict[str, list[_Search]] = {
    parent: [(row.split()[0], [label]) for label in row.split()[1:]]
    for parent, row in _TABLE.items()
}
_RULES["NP"] = _RULES["NX"] = _RULES["NML"] = [
    ("right", ["NN", "NNP", "NNPS", "NNS", "NX", "NML", "POS", "JJR"]),
    ("left", ["NP"]),
    ("right", ["$", "ADJP", "PRN"]),
    ("right", ["CD"]),
    ("right", ["JJ", "JJS", "RB", "QP"]),
]


@lru_cache(maxsize=50_000)
def head_child(parent: str, children: tuple[str, ...]) -> int:
    """The position of the head among the labels of a phrase's children.

    As in Collins's parser, punctuation is passed over; it heads only a phrase with nothing else.
    """
    kept = [i for i, label in enumerate(children) if label not in PUNCTUATION_TAGS]
    if not kept:
        return 0
    labels = [children[i] for i in kept]
    head = _search(parent, labels)
    if head >= 2 and labels[head - 1] == "CC":  # A coordination is headed by its left conjunct.
        head -= 2
    return kept[head]


def _search(parent: str, labels: list[str]) -> int:
    order = {"left": range(len(labels)), "right": range(len(labels) - 1, -1, -1)}
    for side, wanted in _RULES.get(parent, ()):
        for position in order[side]:
            if labels[position] in wanted:
                return position
    default = "right" if parent in ("NP", "NX", "NML") else _TABLE.get(parent, "left").split()[0]
    return order[default][0]
