"""The exact 10,000-best of the tree grammar, beside another checkout's.

python -m benchmarks.tree_nbest SENTENCES --against CHECKOUT
"""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path

from fstsimp import Simplifier
from fstsimp.stsg import transduce
from fstsimp.syntax import Tree, load_parser, project

TOKENS, BEST = 21, 10_000


def measure(model: str, trees: list[str]) -> list[tuple[float, list[float]]]:
    """For each tree, the processor time and the costs of its list."""
    grammar, found = Simplifier.load(model).grammar, []
    assert grammar is not None
    for tree in map(Tree.parse, trees):
        start = time.process_time()
        best = transduce(tree, grammar).nbest(BEST)
        found.append((time.process_time() - start, [hypothesis.cost for hypothesis in best]))
    return found


def measure_in(checkout: Path, model: Path, trees: list[str]) -> list[tuple[float, list[float]]]:
    """``measure``, in a fresh process that imports fstsimp from a checkout."""
    done = subprocess.run(
        [sys.executable, "-P", __file__],
        input=json.dumps([str(model), trees]).encode(),
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdout=subprocess.PIPE,
        check=True,
    )
    return json.loads(done.stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sentences", type=Path, help="one tokenised sentence a line")
    parser.add_argument("--against", type=Path, required=True, help="a checkout of fstsimp")
    parser.add_argument("--model", type=Path, help="for both; by default that checkout's")
    parser.add_argument("--trees", type=int, default=10)
    options = parser.parse_args()
    lines = options.sentences.read_text().splitlines()
    lines = [line for line in lines if len(line.split()) == TOKENS][: options.trees]
    trees = [str(project(sentence)) for sentence in load_parser().parse(lines)]
    model = options.model or options.against / "grammars/english.far"
    theirs = measure_in(options.against, model, trees)
    ours = measure_in(Path(__file__).parents[1], model, trees)
    for (before, expected), (after, costs) in zip(theirs, ours, strict=True):
        gap = max(abs(a - b) for a, b in zip(expected, costs, strict=True))
        print(f"{before:6.2f} s {after:6.2f} s {before / after:5.1f} x  costs within {gap:.0e}")
    before, after = (sum(seconds for seconds, _ in side) for side in (theirs, ours))
    print(f"{before:6.2f} s {after:6.2f} s {before / after:5.1f} x  in all")


if __name__ == "__main__":
    if sys.argv[1:]:
        main()
    else:
        json.dump(measure(*json.load(sys.stdin)), sys.stdout)
