"""fstsimp train"""

import sys
from itertools import count, takewhile
from os.path import exists
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from fstsimp.cli.options import (
    PARSERS,
    Jobs,
    LmFile,
)
from fstsimp.cli.scheduler import Scheduler
from fstsimp.errors import InputError


def train(
    pairs: Annotated[
        list[str],
        Argument(metavar="PAIRS...", help="TSV or CSV files of pairs, or two parallel files."),
    ],
    output: Annotated[
        str, Option("--output", "-o", metavar="MODEL.far", help="The model to write.")
    ],
    grammar: Annotated[
        str, Option(metavar="KIND", help="simplett, simplett-rarity, augmented-km or km.")
    ] = "simplett",
    tiburon: Annotated[
        str | None, Option(metavar="FILE", help="Use this Tiburon tree grammar, and learn none.")
    ] = None,
    guard: Annotated[
        bool, Option(help="Allow only edits that keep a sentence whole, or any that were learned.")
    ] = True,
    min_count: Annotated[
        int, Option(min=1, metavar="N", help="Keep the rules seen in at least N pairs.")
    ] = 2,
    lm: LmFile = None,
    links: Annotated[
        str | None, Option(metavar="FILE", help="Pharaoh word links from another aligner.")
    ] = None,
    write_tokens: Annotated[
        str | None, Option(metavar="FILE", help="Save the words that links refer to.")
    ] = None,
    write_links: Annotated[str | None, Option(metavar="FILE", help="Save the word links.")] = None,
    dev: Annotated[
        str | None, Option(metavar="NAME", help="Tune on NAME.src with NAME.ref0, NAME.ref1, ...")
    ] = None,
    metric: Annotated[str, Option(metavar="NAME", help="Tune for sari or bleu.")] = "sari",
    min_bleu: Annotated[
        float, Option(metavar="SCORE", help="While tuning for SARI, hold BLEU above this.")
    ] = 0.0,
    words: Annotated[
        Path | None,
        Option(metavar="FOLDER", help="Filter harvested rules with WordNet and word lists."),
    ] = None,
    credit: Annotated[
        str, Option(metavar="TEXT", help="Credit for the data, kept in the model.")
    ] = "",
    parser: Annotated[str, Option(metavar="NAME", help=PARSERS)] = "builtin",
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
) -> None:
    """Learn a model from pairs of normal and simple sentences."""
    from fstsimp import simplify
    from fstsimp.lexicon.sources import WordData
    from fstsimp.lm import LanguageModel
    from fstsimp.simplify.corpus import is_treebank
    from fstsimp.simplify.training import check_choices
    from fstsimp.stsg import read_tiburon
    from fstsimp.text import atomic_path
    from fstsimp.text.pairs import read_bitext
    from fstsimp.wordalign import write_pharaoh

    # Whatever can fail quickly does so before the long work begins.
    check_choices(grammar, metric)
    sources, *references = _read_development(dev) if dev else [[]]
    given = read_tiburon(tiburon) if tiburon else grammar
    word_lm = LanguageModel.load(lm) if lm else None
    if words:
        WordData.read(words)
    with atomic_path(output) as temporary:
        if len(pairs) == 2 and is_treebank(pairs[0]):
            corpus = simplify.Corpus.read_parallel(pairs[0], pairs[1], parser=parser, jobs=jobs)
        else:
            corpus = simplify.Corpus.parse(read_bitext(pairs), parser=parser, jobs=jobs)
        if not corpus.pairs:
            raise InputError("there are no sentence pairs to learn from", ", ".join(pairs))
        if write_tokens:
            corpus.write_tokens(write_tokens)
        if links:
            corpus.read_links(links)
        if write_links:
            write_pharaoh(write_links, corpus.links)
        simplify.train(
            corpus,
            grammar=given,
            guarded=guard,
            min_count=min_count,
            lm=word_lm,
            dev_sources=sources,
            dev_references=references,
            metric=metric,
            min_bleu=min_bleu,
            credit=credit,
            jobs=jobs,
            words=words,
        ).save(temporary)
        summary = _summary(temporary, len(sources))
    print(f"Wrote {output}: {summary}.", file=sys.stderr)


def _summary(path: Path, tuned_on: int) -> str:
    from fstsimp.simplify.model import Model

    model = Model.load(path)
    tree_rules = sum(not rule.is_copy for rule in model.grammar.rules(1))
    harvested = len(model.rules.by_file[-1])
    weights = f"weights tuned on {tuned_on:,} sentences" if tuned_on else "untuned weights"
    return (
        f"{tree_rules:,} tree rules that edit and {harvested:,} harvested dependency rules, "
        f"from {model.settings.pairs:,} pairs, with {weights}"
    )


def _read_development(name: str) -> list[list[str]]:
    from fstsimp.text import read_parallel

    name = name.removesuffix(".src")
    more = takewhile(exists, (f"{name}.ref{number}" for number in count(1)))
    return read_parallel([f"{name}.src", f"{name}.ref0", *more])
