"""What a worker runs, and what it sends back."""

import pickle
import traceback
import warnings
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from fstsimp.errors import FstsimpWarning

_working = ContextVar("working", default=False)


@dataclass
class Task:
    """The function, with a set-up that waits for the first item."""

    function: Callable[..., Any]
    setup: Callable[..., Any] | None
    setup_args: tuple[Any, ...]

    def __call__(self, item: Any) -> Any:
        if self.setup is not None:
            self.function = partial(self.function, self.setup(*self.setup_args))
            self.setup, self.setup_args = None, ()
        return self.function(item)


@dataclass
class Outcome:
    """An item's value or error, and the warnings that came before it."""

    value: Any = None
    error: Exception | None = None
    warned: list[tuple[str, type[Warning]]] = field(default_factory=list)

    def unwrap(self) -> Any:
        for message, category in self.warned:
            warnings.warn(message, category, stacklevel=3)
        if self.error is not None:
            raise self.error
        return self.value


def in_worker() -> bool:
    return _working.get()


def attempt(
    function: Callable[[Any], Any], item: Any, dumps: Callable[[Any], bytes] = pickle.dumps
) -> bytes:
    """The pickled outcome of one item."""
    before = _working.set(True)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", FstsimpWarning)  # the caller's filters decide
        try:
            outcome = Outcome(function(item))
        except Exception as error:
            error.add_note(f"In a worker process:\n{traceback.format_exc()}")
            outcome = Outcome(error=error)
        finally:
            _working.reset(before)
    outcome.warned = [(str(warning.message), warning.category) for warning in caught]
    try:
        pickle.loads(dumps(outcome.error))  # some errors pickle, but do not unpickle
        return dumps(outcome)
    except Exception as error:
        cause = f"a worker could not send back its outcome: {outcome.error or error!r}"
        return dumps(Outcome(error=RuntimeError(cause)))
