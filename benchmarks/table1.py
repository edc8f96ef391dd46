"""Table 1 of Feblowitz and Kauchak 2013: the paper's features, no guard, tuned for BLEU.

python -m benchmarks.table1 [--jobs 2] [GRAMMAR]...
"""

import argparse

from benchmarks import DATA
from fstsimp.metrics import evaluate, oracle_bleu
from fstsimp.simplify import Corpus, train
from fstsimp.text import read_parallel

PAPER = {
    "simplett": (56.4, 66.3, 0.849),
    "augmented-km": (49.8, 60.9, 0.826),
    "km": (40.6, 60.2, 0.676),
}


def read_wiki(split):
    return read_parallel([DATA / "simplify" / f"wiki.{split}.{end}" for end in ("src", "ref0")])


def row(name, sources, nbests, references):
    scores = evaluate(sources, [texts[0] for texts in nbests], [references])
    oracle = oracle_bleu(nbests, [references])
    ours = (
        f"{scores['bleu']:6.1f} {oracle:6.1f} {scores['length_ratio']:6.3f} {scores['copied']:6.2f}"
    )
    print(f"{name:16}{ours}   ", *PAPER.get(name, ()), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("grammars", nargs="*", default=[*PAPER, "simplett-rarity"])
    arguments = parser.parse_args()
    jobs = arguments.jobs
    corpus = Corpus.read([DATA / "simplify" / "wiki.train.tsv.gz"], jobs=jobs)
    dev_sources, dev_references = read_wiki("dev")
    sources, references = read_wiki("test")
    print(f"{'':16}  BLEU oracle length copied    the paper's BLEU, oracle and length")
    row("copy", sources, [[source] for source in sources], references)
    for grammar in arguments.grammars:
        simplifier = train(
            corpus,
            grammar=grammar,
            guarded=False,
            dev_sources=dev_sources,
            dev_references=[dev_references],
            metric="bleu",
            jobs=jobs,
        )
        lists = simplifier.stream(sources, 1000, jobs=jobs, method="stsg")
        row(grammar, sources, [[result.text for result in best] for best in lists], references)


if __name__ == "__main__":
    main()
