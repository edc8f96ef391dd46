"""Our decoder on Joshua's own system, beside Joshua's output."""

from benchmarks import DATA
from fstsimp.metrics.bleu import corpus_bleu
from fstsimp.text import read_lines
from fstsimp.translate import Translator, formats

FOLDER = DATA / "formats" / "joshua-bn-en"
ROUNDING = 0.002  # Joshua prints three decimals


def main() -> None:
    config = FOLDER / "joshua.config"
    theirs = [nbest.entries[0] for _, nbest in formats.read_nbest(FOLDER / "output.gold")]
    ours = list(Translator(formats.import_joshua(config)).stream(read_lines(FOLDER / "input.bn")))
    offset = formats.joshua_offset(config)
    gains = [b.cost - (a.candidates[0].cost - offset) for a, b in zip(ours, theirs, strict=True)]
    print(f"At least as good as Joshua's best: {sum(g > -ROUNDING for g in gains)} of {len(gains)}")
    print(f"Better: {sum(gain > ROUNDING for gain in gains)}")
    references = [read_lines(FOLDER / f"reference.en.{number}") for number in range(4)]
    print(f"BLEU, fstsimp: {corpus_bleu([found.text for found in ours], references):.2f}")
    print(f"BLEU, Joshua: {corpus_bleu([' '.join(e.tokens) for e in theirs], references):.2f}")


if __name__ == "__main__":
    main()
