"""Processor time to score 1000-best lists of news, against one greedy translation of each source.

It needs the tuned German model that ``benchmarks.translation`` leaves in its work folder.
"""

import argparse
from collections import defaultdict
from pathlib import Path
from time import process_time

import numpy as np
import torch

from benchmarks.translation import HIERO, T5, read_set, tuned_hiero
from fstsimp.neural import load_pretrained
from fstsimp.text import cache_dir
from fstsimp.translate import Seq2SeqScorer
from fstsimp.translate.neural.running_text import running_text
from fstsimp.translate.pipeline import Pipeline


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sentences", type=int, default=12)
    parser.add_argument("--work", type=Path, default=cache_dir() / "translation")
    options = parser.parse_args()
    torch.set_num_threads(1)
    pipeline = Pipeline(tuned_hiero("news.en-de", options.work))
    tokenizer, network = load_pretrained(T5, "AutoModelForSeq2SeqLM")
    scorers = {half: Seq2SeqScorer(T5, "en", "de", half=half) for half in (False, True)}

    def greedy(source, _):
        text = scorers[False].prefix + running_text(source, "en")
        return network.generate(**tokenizer(text, return_tensors="pt"), max_new_tokens=200)[0]

    ways = {"greedy": greedy, "1000-best": scorers[False].costs, "half": scorers[True].costs}
    seconds, results = defaultdict(list), defaultdict(list)
    for sentence in read_set("news.en-de", "test", pipeline.model, options.sentences)[0]:
        graph, weights, _ = pipeline.run(HIERO, sentence)
        strings = graph.nbest(weights, 1000).strings
        for name, way in ways.items():
            start = process_time()
            results[name] += list(way(sentence.source, strings))
            seconds[name].append(process_time() - start)
    print("| Work | Seconds | Greedy translations | Most for one sentence |")
    for name, times in seconds.items():
        ratio, most = sum(times) / sum(seconds["greedy"]), max(np.divide(times, seconds["greedy"]))
        print(f"| {name} | {np.mean(times):.2f} | {ratio:.1f} | {most:.1f} |")
    errors = np.abs(np.subtract(results["half"], results["1000-best"]))
    print(f"bfloat16 differs by {errors.mean():.2f} nats on average, {errors.max():.2f} at most")


if __name__ == "__main__":
    main()
