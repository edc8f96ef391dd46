from fstsimp.english.dictionary import is_lemma
from fstsimp.english.inflection import inflect


def test_an_unlisted_verb_with_a_plain_ending_is_regular():
    assert not is_lemma("outpoint")
    forms = [inflect("outpoint", tag) for tag in ("VBD", "VBG", "VBZ")]
    assert forms == ["outpointed", "outpointing", "outpoints"]
