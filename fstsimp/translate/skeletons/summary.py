"""The paper's Tables 1 and 2, for any set of skeletons."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from fstsimp.translate.skeletons.skeleton import GAP_TYPES, Skeleton


@dataclass(frozen=True)
class Summary:
    """Means over some skeletons. ``str`` gives them as the paper's Tables 1 and 2.

    Attributes:
        sentences: How many there are.
        compression_rate: The mean share of the tokens that is kept.
        gaps_per_sentence: The mean number of gaps.
        by_type: The same figures for each `Skeleton.gap_type`.
    """

    sentences: int
    compression_rate: float
    gaps_per_sentence: float
    by_type: dict[str, "Summary"] = field(default_factory=dict)

    def __str__(self) -> str:
        lines = [
            "Sentences  Compression rate  Gaps/sentence",
            f"{self.sentences:9,}  {self.compression_rate:16.3f}  {self.gaps_per_sentence:13.3f}",
            "",
            "Gap type  Sentences   Share  Compression rate",
        ]
        for name, part in self.by_type.items():
            share = part.sentences / max(self.sentences, 1)
            rate = f"{part.compression_rate:.3f}" if part.sentences else "-"
            lines.append(f"{name:8}  {part.sentences:9,}  {share:6.1%}  {rate:>16}")
        return "\n".join(lines)


def summarise(skeletons: Iterable[Skeleton]) -> Summary:
    """Measure compression rates and gaps.

    Args:
        skeletons: Any skeletons. Those of blank lines are not counted.

    Returns:
        The means, overall and for each gap type.
    """
    rows = [(s.gap_type, s.compression_rate, len(s.gaps)) for s in skeletons if s.tokens]
    parts = {name: _means([row for row in rows if row[0] == name], {}) for name in GAP_TYPES}
    return _means(rows, parts)


def _means(rows: list[tuple[str, float, int]], parts: dict[str, Summary]) -> Summary:
    if not rows:
        return Summary(0, 1.0, 0.0, parts)
    _, rates, gaps = zip(*rows, strict=True)
    return Summary(len(rows), sum(rates) / len(rows), sum(gaps) / len(rows), parts)
