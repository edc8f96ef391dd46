"""The closed word lists and tag tables behind lemmas and the conversion to UD."""

from fstsimp.syntax.sentence import Token
from fstsimp.text.words import words

PUNCTUATION_TAGS = words(", . : `` '' -LRB- -RRB- HYPH NFP")
FINITE_TAGS = words("VBD VBP VBZ MD")
MONTHS = words(
    "january february march april may june july august september october november december "
    "jan. feb. mar. apr. jun. jul. aug. sep. sept. oct. nov. dec."
)
QUANTIFIERS = words("many much most more few fewer several less least first last")
PREDICATE_ADVERBS = words(
    "here there where how why when back away out up down over off in on around home ahead "
    "abroad nearby close far so together north south east west"
)
REPORTING_VERBS = words(
    "say tell ask add write note explain report state claim argue admit warn insist reply answer "
    "recall suggest announce declare conclude continue observe remark comment think believe feel "
    "know suppose guess hope wonder seem appear show find shout cry whisper laugh joke agree "
    "complain predict estimate point stress confirm reveal mean read promise acknowledge tweet"
)
# Verbs whose object, beside a clause, is the person addressed.
ADDRESSING_VERBS = words(
    "tell ask remind inform teach show warn advise assure convince persuade promise urge allow "
    "permit notify instruct encourage"
)
_PRONOUNS = words(
    "something anything nothing everything someone anyone everyone somebody anybody nobody "
    "everybody none"
)
# Words that show a name to be an ordinary phrase, such as "New York" or "Harvard University".
NAME_ADJECTIVES = words(
    "new northern southern eastern western central united great greater national international "
    "royal old upper lower middle grand high little big federal supreme holy public social "
    "democratic civil imperial olympic catholic roman soviet white black red first second third "
    "american british french german european english african canadian australian indian islamic"
)
_NAME_MODIFIERS = NAME_ADJECTIVES | words("north south east west world lake mount fort cape")
_NAME_HEADS = words(
    "academy act age agency airport army association avenue award bank bay beach board bridge "
    "building castle center centre channel church city club coast college commission committee "
    "company conference congress corp. corporation council county court creek cup day department "
    "district empire festival force forest foundation group hall hill hospital hotel house inc. "
    "institute island lake league library ltd. magazine mountain museum network news ocean office "
    "palace park party press prize province radio railway region republic river road school sea "
    "series service society square stadium state station street system team theatre theater "
    "tower town township union university valley war"
)

# Each expression, with the ClearNLP relation that it has as a whole.
_FIXED = {
    "as well as": "cc", "rather than": "cc", "according to": "prep", "as of": "prep",
    "as for": "prep", "as to": "prep", "because of": "prep", "due to": "prep",
    "instead of": "prep", "prior to": "prep", "such as": "prep", "in order": "prep",
    "so that": "mark", "as if": "mark", "as though": "mark", "more than": "quantmod",
    "less than": "quantmod", "fewer than": "quantmod", "up to": "quantmod", "as well": "advmod",
    "of course": "advmod", "each other": "", "one another": "",
}  # fmt: skip
FIXED: dict[str, list[tuple[list[str], str]]] = {}
for _phrase, _relation in _FIXED.items():
    _first, *_rest = _phrase.split()
    FIXED.setdefault(_first, []).append((_rest, _relation))

_UNIVERSAL = {
    tag: universal
    for universal, tags in {
        "ADJ": "JJ JJR JJS AFX", "ADP": "IN RP", "ADV": "RB RBR RBS WRB", "AUX": "MD",
        "CCONJ": "CC", "DET": "DT PDT WDT", "INTJ": "UH", "NOUN": "NN NNS", "NUM": "CD",
        "PART": "POS TO", "PRON": "PRP PRP$ WP WP$ EX", "PROPN": "NNP NNPS", "SYM": "$ # SYM",
        "VERB": "VB VBD VBG VBN VBP VBZ", "PUNCT": " ".join(PUNCTUATION_TAGS),
    }.items()
    for tag in tags.split()
}  # fmt: skip

INFLECTED_TAGS = {"NNS": "NOUN", "JJR": "ADJ", "JJS": "ADJ", "RBR": "ADV", "RBS": "ADV"}
INFLECTED_TAGS |= dict.fromkeys(("VBD", "VBG", "VBN", "VBZ"), "VERB")
_VERB_LEMMAS = dict.fromkeys(("am", "are", "is", "was", "were", "'s", "'re", "'m", "ai"), "be")
_VERB_LEMMAS |= {"been": "be", "being": "be", "has": "have", "had": "have", "'ve": "have"}
_VERB_LEMMAS |= {"'d": "have", "does": "do", "did": "do", "got": "get", "gon": "go"}
_VERB_LEMMAS |= dict.fromkeys(("premiered", "premieres", "premiering"), "premiere")
LEMMAS = {
    "PRP": {"i": "I", "me": "I", "him": "he", "her": "she", "us": "we", "them": "they"},
    "MD": {"ca": "can", "wo": "will", "'ll": "will", "sha": "shall", "'d": "would"},
    "RB": {"n't": "not", "nt": "not"},
    "DT": {"an": "a"},
    "NNS": {"leaves": "leaf"},
    "TO": {"na": "to", "ta": "to"},
} | dict.fromkeys(("VB", "VBD", "VBG", "VBN", "VBP", "VBZ"), _VERB_LEMMAS)
LEMMAS |= dict.fromkeys(("JJR", "JJS", "RBR", "RBS"), {word: word for word in QUANTIFIERS})
# A word with one of these tags is its own lemma, unless LEMMAS has another.
UNINFLECTED_TAGS = (_UNIVERSAL.keys() | words("ADD FW GW LS")) - INFLECTED_TAGS.keys()


def universal_tag(token: Token, word: str) -> str:
    """The UD part of speech, from the Penn tag, the UD relation and the lower-case word."""
    upos, relation = _UNIVERSAL.get(token.tag, "X"), token.relation
    if relation == "punct":
        return "PUNCT"
    if upos == "VERB" and relation in ("aux", "aux:pass", "cop"):
        return "AUX"
    if upos == "ADP" and relation == "mark":
        return "SCONJ"
    if token.tag == "TO" and relation == "case":
        return "ADP"
    if (upos == "DET" and not relation.startswith("det")) or (upos == "NOUN" and word in _PRONOUNS):
        return "DET" if word in ("all", "some", "each", "both", "any", "another") else "PRON"
    if token.lemma == "not":
        return "PART"
    return "SYM" if word == "%" else upos


def has_structure(name: list[str]) -> bool:
    """Whether a run of proper nouns is a phrase with a head, unlike a person's name."""
    return (
        name[0].lower() in _NAME_MODIFIERS
        or name[-1].lower() in _NAME_HEADS
        or name[-1].lower() in MONTHS
        or any(len(word) > 2 and word.isupper() for word in name)
    )
