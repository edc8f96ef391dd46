from types import SimpleNamespace

import pytest

from fstsimp.errors import InputError
from fstsimp.translate.neural.languages import marian_tag, set_languages, task_prefix

TAGS = [">>deu<<", ">>por<<", ">>pt_BR<<", ">>srp_Cyrl<<", ">>srp_Latn<<", ">>cmn_Hans<<", "dog"]


@pytest.mark.parametrize(
    "language, tag",
    [("de", "deu"), ("deu", "deu"), ("pt", "por"), ("pt-BR", "pt_BR"), ("zh", "cmn_Hans")],
)
def test_a_language_finds_its_marian_tag(language, tag):
    assert marian_tag(TAGS, language) == f">>{tag}<<"


@pytest.mark.parametrize(
    "language, cause",
    [("sr", "one of: srp_Cyrl, srp_Latn,"), (None, "several"), ("?", "no target language '\\?'")],
)
def test_an_unclear_language_is_refused(language, cause):
    with pytest.raises(InputError, match=cause):
        marian_tag(TAGS, language)


def test_a_model_with_no_choice_needs_no_language():
    assert marian_tag(["dog"], "de") == task_prefix(SimpleNamespace(), "en", "de") == ""
    assert marian_tag([">>deu<<"], "gem") == ">>deu<<"
    config = SimpleNamespace(task_specific_params={"translation_en_to_de": {"prefix": "German: "}})
    assert task_prefix(config, None, None) == "German: "
    with pytest.raises(InputError, match="no source language 'fr'"):
        task_prefix(config, "fr", "de")


def test_a_tokenizer_with_a_table_of_languages_is_set():
    tokenizer = SimpleNamespace(lang_code_to_id={"en": 5, "de": 6}, src_lang=None)
    set_languages(tokenizer, "eng", "de")
    assert (tokenizer.src_lang, tokenizer.tgt_lang) == ("en", "de")
