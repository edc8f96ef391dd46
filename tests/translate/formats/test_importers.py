import math
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.translate.formats import (
    import_cdec,
    import_joshua,
    import_moses,
    joshua_offset,
    read_nbest,
)

E = math.log10(math.e)
ARPA = (
    "\\data\\\nngram 1=4\nngram 2=1\n\n\\1-grams:\n-2\t<unk>\t0\n-99\t<s>\t0\n-1\t</s>\t0\n"
    "-1\tb\t0\n\n\\2-grams:\n-0.5\t<s> b\n\n\\end\\\n"
)
CONFIG = """tm = thrax -owner own -maxspan 7 -path table
tm = thrax glue -1 glue  # the older form
feature-function = WordPenalty
feature_function = OOVPenalty
pop-limit = 10
tm_own_0 2
Named 3
tm_glue_0 0.5
WordPenalty -1
OOVPenalty 2
"""
GLUE = "[S] ||| <s> ||| <s> ||| 1\n[S] ||| [S,1] [X,2] ||| [S,1] [X,2] ||| -4\n"
CDEC = "# tuned\nA 2\nWordPenalty -1\nGlue 0.5\nPassThrough -3\nLatticeCost_0=-1\n"
MOSES = "[feature]\nKENLM name=LM0\n[weight]\nTranslationModel0= 0.1 0.3\nPhrasePenalty0= 0.2\n"


@pytest.fixture(scope="module")
def importers(write):
    write("table", "[X] ||| a ||| b ||| 0.5 Named=1\n")
    write("glue", GLUE)
    cdec = write("cdec", "[X] ||| a ||| b ||| A=1 B=2\n")
    moses = write("moses", "a [X][X] [X] ||| b [X][X] [X] ||| 0.5 1 ||| 1-1\n")
    return {
        CONFIG: import_joshua,
        CDEC: lambda path, *lm: import_cdec(cdec, path, *lm),
        MOSES: lambda path, *lm: import_moses(moses, path, *lm),
    }


def test_joshua(write, importers):
    write("lm", ARPA)
    write("more", "lm_0 3\n")
    more = "feature-function = LanguageModel -lm_order 2 -lm_file lm\nweights-file = more\n"
    path = write("config", CONFIG + more)
    model = import_joshua(path)
    expected = {"tm_own_0": 2, "Named": -3, "words": -E, "glue": -2, "unknown": 200, "lm": 3 * E}
    assert model.weights["hiero"].weights == pytest.approx(expected)
    assert (model.max_span, model.full_nesting, model.lm.order) == (7, True, 2)
    assert joshua_offset(path) == pytest.approx(2 * E - 0.5)


def test_cdec(write, importers):
    model = importers[CDEC](write("weights", CDEC + "LanguageModel 2"), write("lm", ARPA))
    own = {"A": -2, "B": 0, "LatticeCost_0": 1}
    supplied = {"words": -E, "glue": -0.5, "unknown": 3, "lm": 2 * E}
    assert model.weights["hiero"].weights == pytest.approx(own | supplied)
    assert model.pass_through
    assert not importers[CDEC](write("weights", "A 1")).pass_through


def test_moses(write, importers):
    more = "TranslationModel1= 1\nLM0= 0.5\nWordPenalty0= -1\n"
    model = importers[MOSES](write("ini", MOSES + more), write("lm", ARPA))
    own = {"TranslationModel0_0": 0.1, "TranslationModel0_1": 0.3, "PhrasePenalty0": 0.2}
    supplied = {"words": -1, "glue": -1.2, "unknown": 99.8, "lm": 0.5}
    assert model.weights["hiero"].weights == pytest.approx(own | supplied)
    assert next(iter(model.grammar)).features == pytest.approx((math.log(2), 0, -1))

    old = importers[MOSES](write("ini", "[weight-t]\n0.1\n0.3\n2\n\n[weight-w]\n-1\n"))
    assert old.weights["hiero"].vector.tolist() == [0.1, 0.3, -1, -2, 100]
    assert importers[MOSES](None).weights["hiero"].vector.tolist() == [0.2, 0.2, 0, 0, 100]


@pytest.mark.parametrize(
    "text, more, name",
    [
        (CONFIG, "feature-function = TargetBigram", "(?i)TargetBigram"),
        (CDEC, "LanguageModel_OOV -1", "LanguageModel_OOV"),
        (CDEC, "LanguageModel 1", "LanguageModel"),
        (MOSES, "Distortion0= 0.3", "Distortion0"),
    ],
)
def test_a_feature_that_is_left_out_is_named(write, importers, text, more, name):
    with pytest.warns(FstsimpWarning, match=name):
        importers[text](write("settings", text + more))


@pytest.mark.parametrize(
    "text, more, cause",
    [
        (CONFIG, "tm = thrax pt 5 table", "not 2"),
        (CONFIG, "tm = moses pt 5 table", ":11: the table's type"),
        (CONFIG, "lm = kenlm 5 false false 100 lm", "no weight for lm_0"),
        (CDEC, "B 0,5", ":7: expected a number"),
        (CDEC, "words 1", "its own feature 'words'"),
        (MOSES, "TranslationModel0= 1", "1 weights, and the table 2"),
    ],
)
def test_bad_settings(write, importers, text, more, cause):
    with pytest.raises(InputError, match=f"settings.*{cause}"):
        importers[text](write("settings", text + more))


@given(st.data())
def test_damaged_settings_are_read_or_refused(write, importers, damaged, data):
    text = data.draw(st.sampled_from(list(importers)))
    path = write("settings", data.draw(damaged(text)))
    try:
        with warnings.catch_warnings(action="ignore"):
            model = importers[text](path)
    except InputError as error:
        assert error.path is not None
    else:
        assert set(model.grammar.names) <= set(model.weights["hiero"].names)


def test_our_weights_give_joshuas_totals(data):
    folder = data / "formats/joshua-bn-en"
    model, offset = import_joshua(folder / "joshua.config"), joshua_offset(folder / "joshua.config")
    entries = [entry for _, entries in read_nbest(folder / "output.gold") for entry in entries]
    assert len(entries) == 805
    for tokens, theirs, cost in entries:
        ours = {name: theirs[name] for name in model.grammar.names}
        ours |= {"lm": model.lm.cost(tokens), "words": len(tokens), "glue": -theirs["tm_glue_0"]}
        ours["unknown"] = -theirs.get("OOVPenalty", 0)
        assert model.weights["hiero"].cost(ours) == pytest.approx(cost + offset, abs=0.002)


def test_our_weights_give_cdecs_totals(data):
    folder = data / "formats/cdec-lattice"
    weights = import_cdec(folder / "lattice.scfg", folder / "weights").weights["hiero"]
    for _, entries in read_nbest(folder / "gold.stdout"):
        for tokens, negated, cost in entries:
            ours = {name: -x for name, x in negated.items() if name in weights.names}
            ours |= {"words": len(tokens), "source_words": negated["SourceWordPenalty"] / E}
            assert weights.cost(ours) == pytest.approx(cost, abs=0.001)


def test_weights_for_another_table_get_a_warning(write, importers):
    with pytest.warns(FstsimpWarning, match=r"no weight names a feature of the table \(A, B\)"):
        importers[CDEC](write("other", "C 1\nGlue 1\n"))
    with pytest.warns(FstsimpWarning, match="no weight names a feature"):
        import_joshua(write("other", CONFIG.replace("tm_own_0 2\nNamed 3\n", "")))


def test_a_rule_table_is_no_joshua_configuration(write):
    with pytest.raises(InputError, match=r"rules:1: this is a rule table.*joshua\.config"):
        import_joshua(write("rules", "[X] ||| a ||| b ||| Named=1\n"))
