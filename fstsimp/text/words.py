"""Facts about words that hold in any language."""

import re
import unicodedata

LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}


def words(text: str) -> frozenset[str]:
    """A word list, from a string with spaces between its words."""
    return frozenset(text.split())


def is_word(token: str) -> bool:
    """Whether the token holds a letter or a digit."""
    return token.isalnum() or any(map(str.isalnum, token))


def base_language(code: str) -> str:
    """A language code without its region: "pt" for "pt-BR"."""
    return re.split("[-_]", code.lower())[0]
