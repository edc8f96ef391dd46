"""Load a pretrained model by name or from a folder. No code that comes with it is run."""

import importlib
import pickle
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from fstsimp.errors import InputError, MissingExtraError

_HUB_NAME = re.compile(r"\w[\w.-]*(/\w[\w.-]*)?")


def require_extra(*others: str) -> None:
    """Raise MissingExtraError unless torch, transformers and these other modules import."""
    try:
        for name in ("torch", "transformers", *others):
            importlib.import_module(name)
    except ImportError:
        raise MissingExtraError("neural") from None


def load_pretrained(
    model: str | PathLike[str], kind: str = "AutoModel", *, unused: tuple[str, ...] = ()
) -> tuple[Any, Any]:
    """Load a model in 32-bit floats, ready for inference.

    Args:
        model: A folder, or else a Hugging Face name, which is downloaded unless it is cached.
        kind: The class in transformers that loads it, such as "AutoModelForMaskedLM".
        unused: How the names begin of any weights that the model may lack.

    Returns:
        The tokenizer and the model.

    Raises:
        InputError: The model cannot be found, is damaged, or is of another kind.
        MissingExtraError: The ``neural`` extra is not installed.
    """
    name = fspath(model)
    source = _source(name, may_download=isinstance(model, str))
    require_extra()
    import torch
    import transformers

    options = {"local_files_only": isinstance(source, Path), "trust_remote_code": False}
    try:
        with quiet():
            network, report = getattr(transformers, kind).from_pretrained(
                source,
                weights_only=True,
                dtype=torch.float32,
                attn_implementation="eager",  # the model's own choice could name code to fetch
                ignore_mismatched_sizes=True,  # so that they are reported below, by name
                output_loading_info=True,
                **options,
            )
            tokenizer = transformers.AutoTokenizer.from_pretrained(source, **options)
    except pickle.UnpicklingError:
        raise InputError("the weights are damaged, or hold more than tensors", name) from None
    except Exception as error:  # four libraries read these files, each with errors of its own
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
        what = (
            "cannot load the model"
            if isinstance(source, Path)
            else "no such folder, and cannot fetch a model of this name"
        )
        raise InputError(f"{what}: {cause}", name) from None
    # transformers fills gaps in the weights with random numbers, and makes up an empty tokenizer.
    wrong = [key for key in report["missing_keys"] if not key.startswith(unused)]
    wrong += [key for key, *_ in report["mismatched_keys"]]
    wrong += _spare_layers(network, report["unexpected_keys"])
    if wrong:
        raise InputError(
            f"the weights do not fit this kind of model, starting at {min(wrong)}", name
        )
    if len(tokenizer) <= len(tokenizer.all_special_tokens):
        raise InputError("the model's tokenizer files are missing", name)
    return tokenizer, network.eval()


def _spare_layers(network: Any, unexpected: Iterable[str]) -> list[str]:
    """The weights of layers beyond those in the configuration, which transformers would drop."""
    unnumbered = partial(re.compile(r"\.\d+\.").sub, "..", count=1)
    known = {unnumbered(name) for name in network.state_dict()}
    return [name for name in unexpected if unnumbered(name) in known]


def _source(name: str, may_download: bool) -> Path | str:
    """A folder, or a name for the hub. A mistyped path is never sent there."""
    folder = Path(name).expanduser()
    if folder.is_dir():
        if not (folder / "config.json").is_file():
            raise InputError("not a model's folder: it has no config.json", name)
        return folder
    if folder.exists():
        raise InputError("this is a file; give the model's folder", name)
    if not may_download or not _HUB_NAME.fullmatch(name):
        raise InputError("no such folder, and not a Hugging Face name", name)
    return name


@contextmanager
def quiet() -> Iterator[None]:
    """Hide transformers' advice and progress bars."""
    from transformers.utils import logging

    verbosity, bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        if bars:
            logging.enable_progress_bar()
