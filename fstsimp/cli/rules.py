"""fstsimp rules"""

from typing import Annotated

from typer import Argument, Exit, Option

from fstsimp.cli.options import (
    ModelFile,
)


def rules(
    files: Annotated[
        list[str] | None, Argument(metavar="[FILE...]", help="Rule files of your own to check.")
    ] = None,
    show: Annotated[
        str | None,
        Option(metavar="NAME", help="Print the rules of this kind, or with this in their name."),
    ] = None,
    model: ModelFile = None,
) -> None:
    """Run the examples of some rule files or of a model's rules, or print rules."""
    from fstsimp.simplify.examples import failures
    from fstsimp.simplify.model import Model
    from fstsimp.syntax import load_parser

    loaded = Model.load(model)
    ruleset = loaded.rules.extended(files or ())
    chosen = ruleset.rules[len(loaded.rules) if files else 0 :]
    if show is not None:
        print("\n\n".join(str(rule) for rule in chosen if show == rule.kind or show in rule.name))
        return
    failed = list(failures(ruleset, chosen, load_parser(loaded.settings.parser)))
    examples = sum(len(rule.examples) for rule in chosen)
    print(*failed, f"{len(chosen)} rules, {examples} examples, {len(failed)} failed", sep="\n")
    if failed:
        raise Exit(1)
