"""Results as the command line prints them."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from fstsimp.errors import InputError
from fstsimp.simplify.result import Result

JSON_VERSION = 1
_RED, _GREEN, _DIM, _RESET = "\x1b[31m", "\x1b[32m", "\x1b[2m", "\x1b[0m"


@dataclass(frozen=True)
class Report:
    form: str
    explain: bool
    nbest: bool
    colour: bool

    def __post_init__(self) -> None:
        if self.form not in ("text", "jsonl", "html"):
            raise InputError(f"unknown format {self.form!r}: use text, jsonl or html")
        if self.form == "html" and self.nbest:
            raise InputError("the review page offers the alternatives itself: leave out --nbest")

    @property
    def by_sentence(self) -> bool:
        """Whether each sentence gets an entry of its own, and the text's layout is not kept."""
        return self.nbest or self.explain or self.form == "jsonl"

    def show(self, index: int, results: Sequence[Result]) -> str:
        if self.form == "jsonl":
            return "".join(_json_line(index, rank, r) for rank, r in enumerate(results, 1))
        if self.explain:
            return "".join(map(self._explanation, results))
        if self.nbest:
            return "".join(_moses_line(index, result) for result in results)
        return results[0].text

    def _explanation(self, result: Result) -> str:
        diff, at, notes = "", 0, []
        for edit in result.edits:
            diff += result.source[at : edit.start]
            diff += self._paint(f"[-{edit.original}-]", _RED) if edit.original else ""
            diff += self._paint(f"{{+{edit.replacement}+}}", _GREEN) if edit.replacement else ""
            at = edit.end
            change = f"{edit.original!r} -> {edit.replacement!r}"
            rule = self._paint(f"{edit.rule}  cost {edit.cost:.2f}", _DIM)
            notes.append(f"  {edit.start}-{edit.end}  {change}  {rule}")
        if not notes:
            return f"{_one_line(result.source)}\n  (unchanged)\n\n"
        lines = [_one_line(diff + result.source[at:]), *notes, f"= {_one_line(result.text)}"]
        return "\n".join(lines) + "\n\n"

    def _paint(self, text: str, colour: str) -> str:
        return f"{colour}{text}{_RESET}" if self.colour else text


def _one_line(text: str) -> str:
    return " ".join(line.strip() for line in text.splitlines())


def _moses_line(index: int, result: Result) -> str:
    features = " ".join(f"{name}= {value:.4g}" for name, value in sorted(result.features.items()))
    return f"{index} ||| {_one_line(result.text)} ||| {features} ||| {result.cost:.4f}\n"


def _json_line(index: int, rank: int, result: Result) -> str:
    entry = {
        "version": JSON_VERSION,
        "index": index,
        "rank": rank,
        "source": result.source,
        "text": result.text,
        "cost": round(result.cost, 4),
        "edits": [asdict(edit) for edit in result.edits],
    }
    return json.dumps(entry) + "\n"
