"""The neural scorer, for a Marian (OPUS-MT) model in a local folder."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from fstsimp.errors import InputError
from fstsimp.text import read_lines
from fstsimp.translate.neural.seq2seq import Seq2SeqScorer

_FILES = ("config.json", "source.spm", "target.spm", "vocab.json")
_WEIGHTS = ("model.safetensors", "pytorch_model.bin")


class MarianScorer(Seq2SeqScorer):
    """A `Seq2SeqScorer` that takes only a Marian model's folder, and so downloads nothing.

    Args:
        folder: A model as transformers saves it.
        language: The target's code; by default, the folder's. A model with many targets needs it.
        half: Compute in bfloat16, which is less exact, and faster only on a CPU made for it.

    Raises:
        InputError: The folder is incomplete or damaged, or the model lacks the language.
        MissingExtraError: The "neural" extra is not installed.
    """

    def __init__(
        self, folder: str | PathLike[str], language: str | None = None, half: bool = False
    ) -> None:
        check_folder(Path(folder))
        super().__init__(Path(folder), None, language, half=half)
        self.folder, self.language = Path(folder).absolute(), language

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.folder, self.language, self.half)


def check_folder(folder: Path) -> None:
    """Name what is wrong with a Marian model's folder, as transformers would not."""
    if not folder.is_dir():
        raise InputError("no such folder; download an OPUS-MT model and give its folder", folder)
    missing = [name for name in _FILES if not (folder / name).is_file()]
    if not any(
        (folder / (name + end)).is_file() for name in _WEIGHTS for end in ("", ".index.json")
    ):
        missing.append(" or ".join(_WEIGHTS))
    if missing:
        raise InputError(f"not a whole Marian model: it lacks {', '.join(missing)}", folder)
    path = folder / "config.json"
    try:
        settings = json.loads("\n".join(read_lines(path)))
    except json.JSONDecodeError as error:
        raise InputError(f"not JSON: {error.msg}", path, error.lineno) from None
    kind = settings.get("model_type") if isinstance(settings, dict) else None
    if kind != "marian":
        raise InputError(f"the model_type is {kind!r}, not 'marian'", path)
