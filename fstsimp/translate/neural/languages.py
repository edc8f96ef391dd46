"""How a model that knows several languages is told which ones to use."""

import re
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from fstsimp.errors import InputError

_TASK = re.compile(r"translation_(\w+?)_to_(\w+)")
_MARIAN_TAG = re.compile(r">>(\w+)<<")
_LANGUAGE_TOKEN = re.compile(r"[a-z]{2,3}_[A-Z]\w+")
_ADVICE = "or give the model's own prefix (--neural-prefix)"


def task_prefix(config: Any, source: str | None, target: str | None) -> str:
    """The words that ask a model such as T5 to translate, as its configuration gives them."""
    tasks = getattr(config, "task_specific_params", None) or {}
    prefixes = {
        found.groups(): task["prefix"]
        for name, task in tasks.items()
        if (found := _TASK.fullmatch(name)) and task.get("prefix")
    }
    if not prefixes:
        return ""
    sources, targets = map(set, zip(*prefixes, strict=True))
    pair = _choose(sources, source, "source"), _choose(targets, target, "target")
    if pair not in prefixes:
        raise InputError(f"the neural model has no task from {source} to {target}")
    return prefixes[pair]


def marian_tag(subwords: Collection[str], target: str | None) -> str:
    """The tag, such as ``>>deu<<``, that starts the source of a Marian model with many targets."""
    codes = [found[1] for subword in subwords if (found := _MARIAN_TAG.fullmatch(subword))]
    if len(codes) > 1:
        codes = [_choose(codes, target, "target")]
    return f">>{codes[0]}<<" if codes else ""


def set_languages(tokenizer: Any, source: str | None, target: str | None) -> None:
    """Set the languages of a tokenizer that marks both sides, as those of M2M100 and NLLB do."""
    codes = list(getattr(tokenizer, "lang_code_to_id", ()))
    codes = codes or list(filter(_LANGUAGE_TOKEN.fullmatch, tokenizer.all_special_tokens))
    if codes and hasattr(tokenizer, "src_lang"):
        tokenizer.src_lang = _choose(codes, source, "source", advise=False)
        tokenizer.tgt_lang = _choose(codes, target, "target", advise=False)


def _choose(codes: Collection[str], wanted: str | None, side: str, advise: bool = True) -> str:
    """The model's code for a language: "de" finds "deu", and "de_DE" if that is the only German."""
    if wanted is not None and wanted in codes:
        return wanted
    fitting = list(codes)
    if wanted is not None:
        same = [code for code in codes if _standard(code) == _standard(wanted)]
        fitting = same or [code for code in codes if _language(code) == _language(wanted)]
    if len(fitting) == 1:
        return fitting[0]
    known = ", ".join(sorted(fitting or codes))
    cause = f"several {side} languages" if fitting else f"no {side} language {wanted!r}"
    raise InputError(
        f"the neural model has {cause}; name one of: {known}" + f", {_ADVICE}" * advise
    )


def _standard(code: str) -> str:
    from langcodes import standardize_tag

    with suppress(ValueError):
        return standardize_tag(code, macro=True)
    return code


def _language(code: str) -> str:
    return _standard(re.split("[-_]", code)[0])
