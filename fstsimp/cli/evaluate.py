"""fstsimp evaluate"""

import json
import warnings
from typing import Annotated, Any

from typer import Option

from fstsimp import __version__
from fstsimp.cli.options import (
    AsJson,
)
from fstsimp.errors import FstsimpWarning, InputError

_LABELS = {
    "sari": "SARI",
    "sari_add": "  add",
    "sari_keep": "  keep",
    "sari_delete": "  delete",
    "bleu": "BLEU",
    "oracle_bleu": "Oracle BLEU",
    "fkgl": "FKGL",
    "length_ratio": "Length ratio",
    "copied": "Share copied",
}


def evaluate(
    source: Annotated[str, Option(metavar="FILE", help="The original sentences, one a line.")],
    output: Annotated[str, Option(metavar="FILE", help="The sentences to score; - is stdin.")],
    reference: Annotated[
        list[str], Option(metavar="FILE", help="A reference for each line. Repeat for more files.")
    ],
    compare: Annotated[
        str | None, Option(metavar="FILE", help="Another output, for a paired bootstrap test.")
    ] = None,
    nbest: Annotated[
        str | None, Option(metavar="FILE", help="N-best lists in Moses form, for oracle BLEU.")
    ] = None,
    samples: Annotated[int, Option(min=1, metavar="N", help="Bootstrap samples.")] = 1000,
    seed: Annotated[int, Option(min=0, metavar="N", help="The bootstrap's seed.")] = 0,
    as_json: AsJson = False,
) -> None:
    """Score output with SARI, BLEU and readability."""
    from fstsimp import metrics
    from fstsimp.metrics.corpus import warn_of_blanks
    from fstsimp.metrics.nbest import read_nbest
    from fstsimp.metrics.report import signatures
    from fstsimp.text import read_parallel

    paths = [source, output, *reference, *([] if compare is None else [compare])]
    sources, outputs, *references = read_parallel(paths)
    baseline = None if compare is None else references.pop()
    if not sources:
        raise InputError("the file is empty, so there is nothing to score", source)
    nbests = None if nbest is None else read_nbest(nbest, len(sources))
    warn_of_blanks(references, reference)
    # Each score would say so again, without the file's name. `main` restores the filters.
    warnings.filterwarnings("ignore", "reference list", FstsimpWarning)

    report: dict[str, Any] = metrics.evaluate(sources, outputs, references)
    report |= {"sentences": len(sources), "signatures": signatures(references, __version__)}
    if nbests is not None:
        report["oracle_bleu"] = metrics.oracle_bleu(nbests, references)
    if baseline is not None:
        data = sources, outputs, baseline, references
        report["compare"] = {
            "sari": metrics.paired_bootstrap(metrics.Sari(), *data, samples=samples, seed=seed),
            "bleu": metrics.paired_bootstrap(metrics.Bleu(), *data, samples=samples, seed=seed),
        }
        report["signatures"]["compare"] = f"test:paired-bootstrap|bs:{samples}|seed:{seed}"
    print(json.dumps(report, indent=2) if as_json else _table(report, compare))


def _table(report: dict[str, Any], compare: str | None) -> str:
    signatures = report["signatures"]
    lines = [
        f"{label:<13}{report[key]:6.2f}  {signatures.get(key, '')}".rstrip()
        for key, label in _LABELS.items()
        if key in report
    ]
    if compare is not None:
        lines.append(f"\nAgainst {compare} ({signatures['compare']})")
        lines += [
            f"{_LABELS[key]:<13}{test['difference']:+6.2f}  95% interval {test['low']:+.2f} to "
            f"{test['high']:+.2f}, p = {test['p_value']:.3g}"
            for key, test in report["compare"].items()
        ]
    return "\n".join(lines)
