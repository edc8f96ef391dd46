"""How English is written once its words are chosen: marks that cling, and capitals."""

OPENING_MARKS = frozenset("([{“‘«") | {"``", "`"}
# These cling to the word after them, and those to the word before.
OPENERS = OPENING_MARKS | frozenset("¿¡$£€#")
CLOSERS = frozenset(")]}”’»%") | {"''"}


def capitalise(word: str) -> str:
    """Give a word a capital, unless it has a spelling of its own, as "iPod" or an address has."""
    plain = word.islower() and word.replace("-", "").replace("'", "").isalpha()
    return word[0].upper() + word[1:] if plain else word
