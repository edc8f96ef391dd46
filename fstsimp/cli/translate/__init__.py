"""fstsimp translate: a group of commands."""

from typer import Typer

from fstsimp.cli.translate import building, decode, guide
from fstsimp.cli.usage import add_command

translate = Typer(
    help="Train and run a Hiero translator, guided by skeletons.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
add_command(translate, "train", building.train)
add_command(translate, "import", building.import_system)
add_command(translate, "tune", building.tune)
add_command(translate, "decode", decode.decode)
add_command(translate, "guide", guide.guide)
