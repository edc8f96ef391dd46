"""fstsimp train-parser"""

import sys
from functools import partial
from typing import Annotated

from typer import Argument, Option

from fstsimp.errors import InputError

# Without --dev, one sentence in so many is held out.
_HELD_OUT = 20


def train_parser(
    treebanks: Annotated[list[str], Argument(metavar="CONLLU...", help="The trees to learn from.")],
    output: Annotated[
        str, Option("--output", "-o", metavar="FILE", help="Use it as --parser builtin:FILE.")
    ],
    encoder: Annotated[
        str, Option(metavar="MODEL", help="An uncased BERT model's Hugging Face name or folder.")
    ],
    dev: Annotated[
        str | None,
        Option(metavar="CONLLU", help="Calibrate on these trees; by default, on 5% held out."),
    ] = None,
    epochs: Annotated[int, Option(min=1, metavar="N", help="Passes over the trees.")] = 8,
    credit: Annotated[str, Option(metavar="TEXT", help="The data's credit.")] = "",
) -> None:
    """Train a tagger and parser on CoNLL-U treebanks. Needs the neural extra."""
    from fstsimp.neural import require_extra
    from fstsimp.syntax import read_conllu
    from fstsimp.text import atomic_path

    if output == "-":
        raise InputError("the parser needs a file: give -o FILE")
    trees = {path: read_conllu(path) for path in [*treebanks, *([dev] if dev else [])]}
    for path, found in trees.items():
        if not found:
            raise InputError("there are no sentences", path)
    sentences = [sentence for path in treebanks for sentence in trees[path]]
    development = trees[dev] if dev else sentences[::_HELD_OUT]
    if not dev:
        del sentences[::_HELD_OUT]
    if not sentences:
        raise InputError("one sentence is too few to learn from", treebanks[0])
    say = partial(print, file=sys.stderr)
    with atomic_path(output) as temporary:  # A bad path fails before the long work.
        require_extra("onnx")
        from fstsimp.syntax.builtin import training

        model, las = training.train_parser(sentences, development, encoder, epochs, credit, say)
        model.write(temporary)
    say(f"Wrote {output}: a parser from {len(sentences):,} trees. Development LAS {las:.1f}.")
