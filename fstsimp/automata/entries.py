"""Checking that an archive's entries are what its kind of model needs.

A checksum shows that a file is as it was written, not that its writer knew the format.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from typing import Any

from fstsimp.automata.archive import Archive
from fstsimp.errors import InputError


@contextmanager
def unpacking(archive: Archive, path: str | PathLike[str] | None) -> Iterator[None]:
    """Report a missing entry (KeyError) or a wrong one (ValueError) as damage to this file."""
    try:
        yield
        return
    except KeyError as error:
        fault = f"it has no {error}"
    except (ValueError, OverflowError) as error:
        fault = str(error)
    except RecursionError:
        fault = "an entry is nested too deeply"
    raise InputError(f"the {archive.kind} is damaged ({fault}): build it again", path)


def require(condition: Any, fault: str) -> None:
    """Raise ValueError with this fault unless the condition holds."""
    if not condition:
        raise ValueError(fault)


def setting(archive: Archive, name: str, kind: Any) -> Any:
    """An archive's setting, or ValueError if it is not of this type."""
    require(isinstance(archive.settings[name], kind), f"its {name!r} is of the wrong type")
    return archive.settings[name]


def is_weight_table(table: Any) -> bool:
    """Whether some JSON maps names to finite numbers."""
    return isinstance(table, dict) and all(
        isinstance(weight, int | float) and math.isfinite(weight) for weight in table.values()
    )
