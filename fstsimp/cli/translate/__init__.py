"""fstsimp translate: a group of commands."""

from typer import Typer

from fstsimp.cli.translate import building, decode, guide

translate = Typer(
    help="Train and run a Hiero translator, guided by skeletons.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
translate.command("train")(building.train)
translate.command("import")(building.import_system)
translate.command("tune")(building.tune)
translate.command("decode")(decode.decode)
translate.command("guide")(guide.guide)
