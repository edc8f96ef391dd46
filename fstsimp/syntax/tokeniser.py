"""English words as the treebanks cut them. glue.py joins hyphenated words again after parsing."""

import re

from fstsimp.syntax.words import Word, WordSplitter
from fstsimp.text.words import words

# These keep their full stop. Any other word keeps it only where the sentence plainly goes on.
_ABBREVIATIONS = words("""
    Mr Mrs Ms Messrs Dr Prof Rev St Mt Jr Gen Gov Sen Rep Adm Bros Co co Corp Inc Ltd vs Ph.D
    Jan Feb Mar Apr Jun Jul Aug Sep Sept Oct Nov Dec
    Ala Ariz Ark Calif Colo Conn Del Fla Ga Ill Ind Kan Kans Ky La Md Mass Mich Minn Miss Mo Mont
    Neb Nebr Nev Okla Ore Pa Tenn Va Wash Wis
""")
# The treebanks leave a hyphen after one of these inside its word.
_PREFIXES = """
    anti bi co counter de e ex extra hyper inter intra macro micro mid mini mis multi neo non over
    pan post pre pro pseudo quasi re semi sub super trans tri ultra un vice x
"""
_UNITS = """
    km km² km³ m m² m³ dm cm cm² cm³ mm mm² mm³ ha µm nm yd in ft kg g mg µg mcg t lb oz ml mL
    m/s km/h kmh mph hPa Pa mbar mb MB kb KB gb GB tb TB am pm a.m. p.m.
"""
_LETTER = r"[^\W\d_]"
_ALNUM = r"[^\W_]"
# Accents and vowel signs, which \w leaves out.
_MARKS = r"\u0300-\u036f\u05b0-\u05c7\u064b-\u065f\u0900-\u0e4e"
_TOKEN = re.compile(
    rf"""
    \.\.+ | --+ | ==+ | \*\*+ | __+ | //+ | ^[:;]-?[()DP]$ | [A-Z]{{1,2}}\$
    | ^\.[a-z]{{2,4}}(?!{_ALNUM})                                   # .org
    | (?:{_LETTER}\.){{2,}}(?!{_ALNUM}|\.\.)                        # U.S.
    | (?:{"|".join(map(re.escape, sorted(_ABBREVIATIONS)))})\.(?!{_ALNUM}|\.)
    | (?<![\w°'/-])[A-Za-z]\.(?!{_ALNUM}|\.)                        # an initial
    | (?i:'(?:s|re|ve|ll|d|m)|n't)(?!{_ALNUM})(?<!^'.)
    | (?:(?<![\w.%)\]-])[-+−±~.](?=\d) | (?i:(?:{"|".join(_PREFIXES.split())})-)(?={_LETTER}))?
      {_ALNUM}
      (?: {_ALNUM} | [{_MARKS}] | _+(?={_ALNUM})
        | \({_ALNUM}{{1,4}}\)                                       # 552(a)(1) and form(s)
        | -(?=,?$)                                                  # "short- and long-term"
        | (?<=\d)[,:/](?=\d) | (?<={_LETTER})-(?=\d)                # 1,000 and COVID-19
        | (?<![a-z])\.(?={_ALNUM}) | \.(?=[a-z\d])                  # 2.5 and example.org
        | [&@·](?={_ALNUM}) | \+\+?(?!{_ALNUM})(?<!\d\+) | (?<=[A-G])\#
        | '(?!(?i:s|re|ve|ll|d|m)(?!{_ALNUM}))(?={_ALNUM})          # O'Brien
      )*
    | .
    """,
    re.VERBOSE | re.DOTALL,
)
_TWO_WORDS = re.compile(
    r"(?i:(.+)(n't)|(can)(not)|(gon|wan)(na)|(got)(ta)"
    r"|(do|does|did|is|are|was|were|has|have|had|could|would|should|ai)(nt)"
    r"|(that|there|what|he|she)(s)|(you|they)(re|ve|ll)|(i|we)(ve))"
    rf"|([\d.,:]*\d)({'|'.join(map(re.escape, _UNITS.split()))})"
)


def split_chunk(chunk: str) -> list[str]:
    """The words of a text that has no spaces. Together they spell it."""
    found: list[str] = []
    for token in _TOKEN.findall(chunk):
        parts = _TWO_WORDS.fullmatch(token)
        found += filter(None, parts.groups()) if parts else [token]
    return found


_splitter = WordSplitter(split_chunk)


def english_words(text: str) -> list[Word]:
    """A sentence's words, with their places in it."""
    found = _splitter(text)
    if found and re.fullmatch(r"[A-Za-z]\.", found[-1].plain):  # "vitamin D." has no initial
        plain, start, end, _ = found.pop()
        found += [Word(plain[0], start, end - 1), Word(".", end - 1, end)]
    return found
