"""The quick look-ups must agree with the libraries whose files they read."""

import lemminflect
import wordfreq

from fstsimp.english.dictionary import is_lemma, listed_form, listed_zipf

COMMON = wordfreq.top_n_list("en", 40_000)
WORDS = [word for word in COMMON[:1500] + COMMON[1500::25] if word.isascii() and word.isalpha()]


def test_forms():
    for word in [*WORDS, "dare", "ought", "abdomen"]:
        assert is_lemma(word) == bool(lemminflect.getAllInflections(word))
        for tag in "NNS", "VBD", "VBN", "VBG", "VBZ", "JJR", "JJS":
            forms = lemminflect.getInflection(word, tag, inflect_oov=False)
            assert listed_form(word, tag) == (forms[0] if forms else None)


def test_frequencies():
    for word in WORDS:
        assert listed_zipf(word) == wordfreq.zipf_frequency(word, "en", wordlist="small")
