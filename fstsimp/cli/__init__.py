"""The command line. Each command is the function, or the group, ``fstsimp.cli.NAME.NAME``.

A command's module imports the library inside the function, so that --help is quick.
"""

import atexit
import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any, NoReturn

import typer

from fstsimp import __version__, progress
from fstsimp.cli.usage import add_command
from fstsimp.errors import FstsimpError

__all__ = ["main"]

COMMANDS = (
    "simplify",
    "check",
    "train",
    "train_parser",
    "evaluate",
    "align",
    "score_links",
    "skeleton",
    "lexicon",
    "translate",
    "inspect",
    "rules",
    "export",
    "draw",
)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command and exit. Only a bug in fstsimp shows a traceback."""
    _set_up_streams()
    _collect_less()
    try:
        with warnings.catch_warnings(), progress.showing():
            warnings.showwarning = _show_warning
            try:
                build_app()(args=arguments, prog_name="fstsimp")
            finally:
                sys.stdout.flush()  # a full disk must be reported here, not at shutdown
    except KeyboardInterrupt:
        _exit(128 + signal.SIGINT)
    except BrokenPipeError:
        _exit(128 + signal.SIGPIPE)
    except FstsimpError as error:
        _exit(1, str(error))
    except OSError as error:
        place = "" if error.filename is None else f"{error.filename}: "
        _exit(1, f"{place}{error.strerror or error}")
    except MemoryError:
        _exit(1, "out of memory")


def build_app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,  # rich would double the time that --help takes
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for name in COMMANDS:
        command = getattr(import_module(f"{__name__}.{name}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            add_command(app, name.replace("_", "-"), command)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"fstsimp {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Simplify text with weighted automata."""


def _set_up_streams() -> None:
    # A stream that the shell has closed is None, and print would then fall back to stdout.
    sys.stdout = sys.stdout or io.StringIO()
    sys.stderr = sys.stderr or io.StringIO()
    if isinstance(sys.stdout, io.TextIOWrapper):
        # surrogateescape gives back the bytes of an argument that the locale could not decode.
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="")


def _collect_less() -> None:
    """Models are many objects that never die. Scanning them slows the start, and the exit."""
    gc.set_threshold(100_000, 20, 20)
    atexit.register(gc.freeze)


def _say(kind: str, message: str) -> None:
    line = " ".join(part.strip() for part in message.splitlines())
    print(f"fstsimp: {kind}: {line}", file=sys.stderr)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    _say("warning", str(message))


def _exit(status: int, error: str | None = None) -> NoReturn:
    if error is not None:
        _say("error", error)
    try:
        sys.stdout.flush()
    except OSError:  # drop what cannot be written, or Python complains of it at shutdown
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
