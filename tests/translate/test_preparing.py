import pytest

from fstsimp.translate.preparing import Preparer, learn_cases


@pytest.mark.parametrize(
    ("language", "line"),
    [
        ("en", "She said: \"I don't know Ann's well-known R&D unit (yet).\" It costs $2.50 <3."),
        ("en", "Write to ann@example.org and/or see https://example.org/a?b=1 at 10:30."),
        ("fr", "L'homme qu'il a vu aujourd'hui a-t-il payé 2,5 € pour l'été ?"),
        ("de", 'Er sagte: "So geht\'s nicht", und ging am 3. Mai.'),
        ("de", 'Das bleibt so", sagte sie (wer sonst?) leise, "bis morgen".'),
        ("en", 'She added: "It goes on.'),
    ],
)
def test_restoring_undoes_tokenising(language, line):
    preparer = Preparer(language)
    assert preparer.restore(preparer.prepare(line)) == line.replace("<3", "< 3")


@pytest.mark.parametrize(
    ("language", "line", "tokens"),
    [
        ("en", "The ﬁrm’s\u00a0“of\u00adfer”…", 'The firm \'s " offer " ...'),
        ("de", "„Scho\u0308n“, sagt er.", '" Schön " , sagt er .'),
        ("fr", "«\u202fqu' il l’aime\u202f»", "\" qu' il l' aime \""),
        ("en", " \t", ""),
    ],
)
def test_typography_is_made_plain(language, line, tokens):
    assert Preparer(language).tokenise(line) == tokens.split()


def test_only_first_words_are_truecased():
    lines = ["The dog saw the Queen .", "Paris is in Paris", "The iPhone", "A 3 ."]
    cases = learn_cases(line.split() for line in lines)
    tokens = '" The Dog ! " PARIS ? IPhone . Zed ? , The'.split()
    cased = Preparer("en", cases).truecase(tokens)
    assert cased == '" the Dog ! " Paris ? iPhone . Zed ? , The'.split()


def test_restoring_capitalises_each_sentence():
    assert Preparer("en").restore('" the end . iPhone wins ! so ? "'.split()) == (
        '"The end. iPhone wins! So?"'
    )
    assert Preparer("de").restore([]) == ""


def test_no_language_changes_nothing():
    assert Preparer().restore(Preparer().prepare(" the  “end” , x.")) == "the “end” , x."
