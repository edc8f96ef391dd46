"""Reading a Marian model from a local folder. Nothing is downloaded and no code in it is run."""

import json
import pickle
from pathlib import Path
from typing import Any

from fstsimp.errors import InputError
from fstsimp.neural.loading import quiet
from fstsimp.text import read_lines

_FILES = ("config.json", "source.spm", "target.spm", "vocab.json")
_WEIGHTS = ("model.safetensors", "pytorch_model.bin")


def check_folder(folder: Path) -> None:
    """transformers would take a path that does not exist for the name of a model to fetch."""
    if not folder.is_dir():
        raise InputError("no such folder; download an OPUS-MT model and give its folder", folder)
    missing = [name for name in _FILES if not (folder / name).is_file()]
    if not any(
        (folder / (name + end)).is_file() for name in _WEIGHTS for end in ("", ".index.json")
    ):
        missing.append(" or ".join(_WEIGHTS))
    if missing:
        raise InputError(f"not a whole Marian model: it lacks {', '.join(missing)}", folder)


def load_folder(folder: Path, half: bool) -> tuple[Any, Any]:
    """The tokenizer, and the model in 32-bit floats or, with `half`, in bfloat16."""
    import torch
    from transformers import MarianConfig, MarianMTModel, MarianTokenizer

    settings = _read_settings(folder / "config.json")
    try:
        with quiet():
            tokenizer = MarianTokenizer.from_pretrained(folder, local_files_only=True)
            loaded: Any = MarianMTModel.from_pretrained(
                folder,
                config=MarianConfig.from_dict(settings),
                local_files_only=True,
                weights_only=True,
                dtype=torch.float32,
                attn_implementation="sdpa",  # the folder's own choice could name code to fetch
                ignore_mismatched_sizes=True,  # so that they are reported below, by name
                output_loading_info=True,
            )
    except pickle.UnpicklingError:
        raise InputError("the weights are damaged, or hold more than tensors", folder) from None
    except Exception as error:  # four libraries read these files, each with errors of its own
        cause = str(error).partition("\n")[0] or type(error).__name__
        raise InputError(f"cannot load the Marian model: {cause}", folder) from None
    model, report = loaded
    _check_weights(report, folder)
    return tokenizer, model.bfloat16() if half else model


def _read_settings(path: Path) -> dict[str, Any]:
    try:
        settings = json.loads("\n".join(read_lines(path)))
    except json.JSONDecodeError as error:
        raise InputError(f"not JSON: {error.msg}", path, error.lineno) from None
    kind = settings.get("model_type") if isinstance(settings, dict) else None
    if kind != "marian":
        raise InputError(f"the model_type is {kind!r}, not 'marian'", path)
    return settings


def _check_weights(report: dict[str, Any], folder: Path) -> None:
    """transformers would fill the gaps with random numbers, and drop layers left over."""
    wrong = [*report["missing_keys"], *(name for name, *_ in report["mismatched_keys"])]
    wrong += [name for name in report["unexpected_keys"] if ".layers." in name]
    if wrong:
        raise InputError(f"the weights do not fit config.json, starting at {min(wrong)}", folder)
