"""Why `decode` has no translation for a line."""

import re
import warnings
from typing import TYPE_CHECKING

from fstsimp.errors import FstsimpWarning, display_name
from fstsimp.translate.source import SourceLattice

if TYPE_CHECKING:
    from fstsimp.translate import Model, Translation
    from fstsimp.translate.sentences import Source

_PLF = re.compile(r"""\s*\(\s*\(\s*\(\s*['"]""")
_LISTED = 5


def check_translated(
    model: "Model", source: "Source", result: "Translation", path: str | None, line: int
) -> None:
    """Warn of a line that has no translation, or that is PLF read as words."""
    if isinstance(source, str) and _PLF.match(source):
        cause = "this looks like a source lattice, but is read as words: give a file and --plf"
    elif not result.candidates:
        cause = f"no translation: {_cause(model, result.skeleton or source)}"
    else:
        return
    place = f"line {line}" if path is None else f"{display_name(path)}:{line}"
    warnings.warn(f"{place}: {cause}", FstsimpWarning, stacklevel=1)


def _cause(model: "Model", source: "Source") -> str:
    from fstsimp.translate.formats.fields import quote

    if isinstance(source, SourceLattice):
        words = [arc.word for arc in source.arcs]
    else:
        tokens = model.source.tokenise(source) if isinstance(source, str) else source.tokens
        words = list(model.source.truecase(tokens))
    unknown = [word for word in dict.fromkeys(words) if model.grammar.label(word) is None]
    if model.pass_through or not unknown:
        return "the model's rules do not cover these words in this order"
    listed = ", ".join(map(quote, unknown[:_LISTED])) + ", ..." * (len(unknown) > _LISTED)
    return f"no rule has {listed}, and this model does not pass unknown words through"
