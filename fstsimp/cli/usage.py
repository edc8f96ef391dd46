"""Help pages in plain words. Typer's own show Python's types, and vary with its version."""

import re
from collections.abc import Callable
from typing import Any

from typer import Typer
from typer.core import TyperCommand

_RANGE = re.compile(r"(?:([\d.]+)<=)?x[<>]=([\d.]+)")


def add_command(app: Typer, name: str, function: Callable[..., None]) -> None:
    summary = function.__doc__ and function.__doc__.splitlines()[0]  # or it is cut short
    app.command(name, cls=_Command, short_help=summary)(function)


class _Command(TyperCommand):
    """Shows each argument by its metavar, exactly as that is written."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = (p for p in self.get_params(ctx) if p.param_type_name == "argument")
        return ["[OPTIONS]", *(str(argument.metavar) for argument in arguments)]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        for kind, title in ("argument", "Arguments"), ("option", "Options"):
            rows = [
                (p.metavar if kind == "argument" else record[0], _RANGE.sub(_in_words, record[1]))
                for p in self.get_params(ctx)
                if p.param_type_name == kind and (record := p.get_help_record(ctx))
            ]
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)


def _in_words(bounds: re.Match[str]) -> str:
    return f"{bounds[1]} to {bounds[2]}" if bounds[1] else f"at least {bounds[2]}"
