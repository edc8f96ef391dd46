"""Tell a person's name from other names, and find the part of it that a writer would repeat."""

import re

from fstsimp.english.context import Context
from fstsimp.english.inflection import is_in_dictionary
from fstsimp.text.words import words

# Given names that come before a family name, and are seldom the name of anything else.
_GIVEN = words(
    "aaron adam adrian alain alan albert alberto alec alex alexander alexandra alfred alice alison "
    "amanda amy andre andrea andreas andrew andy angela ann anna anne anthony antoine antonio "
    "arnold arthur barack barbara barry ben benjamin bernard betty bill billy bob bobby boris brad "
    "brian bruce bruno carl carlo carlos carol caroline catherine charles charlie chris christine "
    "christopher claire claude colin craig dan daniel danny dave david deborah dennis derek diana "
    "diego donald dorothy doug douglas eddie edgar edmund eduardo edward edwin elena elizabeth "
    "ellen emily emma eric erik ernest ernst eugene eva felix fernando francesco francis francois "
    "françois frank franz fred frederick friedrich gabriel gary geoffrey georg george georges "
    "gerald gerard giovanni giuseppe glenn gordon graham greg gregory gustav hannah hans harold "
    "harry heinrich helen henri henry herbert hermann hillary howard hugh hugo ian igor isaac ivan "
    "jack jacob jacques jake james jamie jan jane janet jason javier jean jeff jeffrey jennifer "
    "jenny jeremy jerry jessica jim jimmy joan joe joel johan johann johannes john johnny jon "
    "jonathan jorge jose josé josef joseph josh joshua juan judith julia julian julie justin karen "
    "karl kate katherine katie keith ken kenneth kevin kurt kyle larry laura lawrence leo leon "
    "leonard linda lisa louis louise lucy ludwig luigi luis luke malcolm manuel marc marcel marco "
    "margaret maria marie mario mark martha martin mary matt matthew maurice michael michel "
    "michelle miguel mike mikhail nancy natalie nathan neil nicholas nick nicolas nicole nigel "
    "norman oliver oscar otto pablo paolo patricia patrick paul pedro pete peter phil philip "
    "philippe pierre rachel rafael ralph randy raymond rebecca ricardo richard rick rob robert "
    "roberto robin roger ron ronald roy rudolf russell ruth ryan sally sam samuel sandra sara "
    "sarah scott sean sebastian sergei sergio sharon sidney simon sophie stefan stephanie stephen "
    "steve steven stuart susan ted terry theodore thomas tim timothy todd tom tommy tony victor "
    "vincent vladimir walter wayne wilhelm william wolfgang"
)
# "Peter Pan Airlines" and "George Street" are named after people.
_NAMESAKES = words(
    "academy airlines airport arena avenue award bank bay bridge building castle center centre "
    "church city college company corporation county cup day falls foundation group hall harbor "
    "harbour highway hospital hotel house inc institute island islands lake library ltd medal "
    "memorial museum park prize records river road school show square stadium station street "
    "studios syndrome theater theatre tower township trophy university valley"
)
# After these, a person goes by the given name.
_BY_GIVEN_NAME = words(
    "king queen prince princess emperor empress tsar pope saint st sir dame lord lady duke duchess "
    "archduke count countess brother sister father mother"
)
# Most family names that stand first are short. These are the common long ones.
_FAMILY_FIRST = words("zhang huang jiang liang zheng chang cheng chiang chung hwang jeong nguyen")
_SPANISH = words(
    "alberto antonio carlos diego eduardo fernando gabriel javier jorge jose juan luis manuel "
    "maria miguel pablo pedro rafael ricardo roberto sergio"
)
_PARTICLES = words("van von der de del della di da du la le st st. mac ben bin al el")
_POLITE = words("mr mrs ms miss dr professor prof")
_NAME_PART = re.compile(r"[^\W\d_]\.?|[^\W\d_][^\W\d_A-Z]+(?:['’-]?[A-Z][^\W\d_A-Z]+)?")


def is_personal_name(context: Context, index: int) -> bool:
    """Whether a name is a common given name and a family name."""
    parts = [index, *context.dependents(index, "flat")]
    return (
        context.tokens[index].upos == "PROPN"
        and len(parts) > 1
        and context.lower[index] in _GIVEN
        and context.lower[parts[-1]] not in _NAMESAKES
        and (not context.dependents(index, "det") or context.word(index - 1) not in ("the", "a"))
    )


def family_name(context: Context, index: int) -> list[int]:
    """For a person, the "Berg" of "Anna Berg" or "Dr Berg" of "Dr Anna Berg", if that is sure."""
    parts = [index, *context.dependents(index, "flat")]
    forms = [context.tokens[i].form for i in parts]
    title = context.word(index - 1).rstrip(".")
    if not (is_personal_name(context, index) or _is_plain_name(context, parts)):
        return []
    if title in _BY_GIVEN_NAME or context.lower[index] in _BY_GIVEN_NAME:
        return []
    if not all(form[0].isupper() and _NAME_PART.fullmatch(form) for form in forms):
        return []
    last = context.lower[parts[-1]]
    # Of three Spanish names, the middle one is the family's.
    spanish = context.lower[index] in _SPANISH or not "".join(forms).isascii()
    middle = len(parts) == 2 or not (
        spanish or not _PARTICLES.isdisjoint(map(str.lower, forms[1:]))
    )
    shared = context.lower.count(last) > 1 or last in _GIVEN
    if not middle or shared or len(last) < 3 or last.rstrip(".") in ("jr", "sr", "junior"):
        return []
    if context.word(parts[-1] + 1) == "of":  # "Anna Maria of Spain"
        return []
    return [index - 1, parts[-1]] if title in _POLITE else [parts[-1]]


def _is_plain_name(context: Context, parts: list[int]) -> bool:
    """Two words that are no stage name, as "Ice Cube" is, and have the family name last."""
    first = context.lower[parts[0]]
    if len(parts) != 2 or context.dependents(parts[0], "det") or first in _FAMILY_FIRST:
        return False
    return len(first) > 4 and not is_in_dictionary(first, first)
