"""One answer where the English treebanks, and so the parsers trained on them, give two."""

from fstsimp.syntax.sentence import Token
from fstsimp.text.words import words

_BREAKS = words("; : -- — – ...")


def settle_tags(tokens: list[Token]) -> None:
    """Change tags in place. Heads and relations stay as the parser gave them."""
    for token in tokens:
        if token.tag in ("NNP", "NNPS"):  # UD has the "United" of "United States" as an adjective
            token.upos = "PROPN"
        elif token.tag == "," and token.form in _BREAKS:
            token.tag = ":"
        elif token.form == "%":
            token.upos = "SYM"
