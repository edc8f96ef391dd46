"""The --scheduler option. A command takes it by adding ``scheduler: Scheduler = None``."""

import logging
from typing import Annotated

from typer import Context, Option


def _enter_cluster(context: Context, address: str | None) -> str | None:
    if address is not None and not context.resilient_parsing:
        from fstsimp.parallel import cluster

        # The command's own context is never closed if a later argument is refused.
        root = context.find_root()
        # Dask logs tracebacks for the failures that we report in one line.
        logging.disable(logging.CRITICAL)
        root.call_on_close(lambda: logging.disable(logging.NOTSET))
        root.with_resource(cluster(address))
    return address


Scheduler = Annotated[
    str | None,
    Option(
        "--scheduler",
        metavar="ADDRESS",
        callback=_enter_cluster,
        help="Work on your own Dask cluster, at tcp://HOST:PORT.",
    ),
]
