"""Import spaCy without the parts that the default model never uses."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

_INFO = "spacy.cli.info"


def import_lean_spacy() -> None:
    """Leave out torch, which costs seconds, and put off spaCy's command line, which costs 0.3."""
    if "thinc" in sys.modules:
        return
    stand_in: Any = ModuleType(_INFO)
    stand_in.info = _info
    # thinc takes torch if it can, and None makes that import fail.
    added: dict[str, Any] = {_INFO: stand_in} | ({} if "torch" in sys.modules else {"torch": None})
    sys.modules.update(added)
    try:
        spacy = import_module("spacy")
    finally:
        for name in added:
            del sys.modules[name]
    vars(spacy).setdefault("__getattr__", _late_attribute)


def _info(*args: Any, **options: Any) -> Any:
    return import_module(_INFO).info(*args, **options)


def _late_attribute(name: str) -> Any:
    """The caller's own ``spacy.cli.download(...)`` must still work."""
    if name != "cli":
        raise AttributeError(f"module 'spacy' has no attribute {name!r}")
    return import_module("spacy.cli")
