import math

import pytest

from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.translate import Translator
from fstsimp.translate.formats import (
    import_cdec,
    import_moses,
    parse_plf,
    read_lattices,
    read_plf,
    read_rules,
    to_lattice,
)

pytestmark = pytest.mark.filterwarnings("error::fstsimp.errors.FstsimpWarning")

PHRASES = "a ||| x ||| 0.5\nb ||| y ||| 0.5\n"
CHOICE = "((('a',0.1,1),('b',0.9,1),),)\n"
ARPA = "\\data\\\nngram 1=2\nngram 2=1\n\n\\1-grams:\n-9\t<s>\n-1\t</s>\n\n"
ARPA += "\\2-grams:\n-1\t<s> </s>\n\n\\end\\\n"


def best(model, source):
    found = Translator(model).lattice(source).nbest(1)[0]
    return found.text, pytest.approx(found.cost, abs=1e-4)


def costs(lattice):
    return {found.text: pytest.approx(found.cost, abs=1e-4) for found in lattice.nbest(9)}


def weights(model):
    return model.weights["hiero"].weights


@pytest.mark.parametrize(
    "ini",
    [
        "[feature]\nPhraseDictionaryMemory num-features=1 path=pt\nKENLM factor=0\nWordPenalty\n"
        "[weight]\nPhraseDictionaryMemory0= 1\nKENLM0= 2\nWordPenalty0= 3",
        "[feature]\nProbingPT name=pt.1\nIRSTLM name=news\nWordPenalty name=WP\n"
        "[weight]\npt.1= 1\nnews= 2\nWP= 3\nUnknownWordPenalty0 UNTUNEABLE",
        "PhraseDictionaryCompact0= 1\nSRILM0= 2\nWordPenalty0= 3",
    ],
)
def test_features_are_known_by_their_kind(write, ini):
    model = import_moses(write("pt", PHRASES), write("ini", ini), write("lm", ARPA))
    expected = {"TranslationModel0_0": 1, "lm": 2, "words": 3, "glue": 0, "unknown": 100}
    assert weights(model) == expected


@pytest.mark.parametrize(
    "ini",
    [
        "[feature]\nRuleTable path=m/glue-grammar\nRuleTable path=m/other\nRuleTable path=m/rt.gz\n"
        "KENLM path=m/big\nKENLM path=m/lm\n[weight]\n"
        "RuleTable0= 1\nRuleTable1= 2 2\nRuleTable2= 3\nKENLM0= 4\nKENLM1= 5\n",
        "[ttable-file]\n6 0 0 1 m/glue-grammar\n6 0 0 2 m/other\n6 0 0 1 m/rt.gz\n"
        "[lmodel-file]\n8 0 5 m/big\n8 0 3 m/lm\n[weight-t]\n1\n2\n2\n3\n[weight-l]\n4\n5\n",
    ],
)
def test_of_several_tables_and_models_the_given_files_count(write, ini):
    table = write("rt", "a [X][X] [X] ||| b [X][X] [X] ||| 0.5 ||| 1-1\n")
    ini = write("ini", ini + "[max-chart-span]\n15\n1000\n[distortion-limit]\n6\n")
    with pytest.warns(FstsimpWarning) as caught:
        model = import_moses(table, ini, write("lm", ARPA))
    found = weights(model)
    assert (found["TranslationModel0_0"], found["glue"], found["lm"]) == (3, -1, 5)
    assert model.max_span == 15
    unused, unread = (str(warning.message) for warning in caught)
    assert "1, " in unused and "LM0" in unused and "[distortion-limit]" in unread


def test_an_unknown_word_is_a_phrase_and_lattices_hold_probabilities(write):
    ini = write("ini", "TranslationModel0= 1\nPhrasePenalty0= 2\nInputFeature0= 3\n")
    model = import_moses(write("pt", PHRASES), ini)
    assert best(model, "zzz") == ("zzz", 98)
    (source,) = read_plf(write("plf", CHOICE), probabilities=True)
    assert best(model, source) == ("y", math.log(2) - 2 - 3 * math.log(0.9))


def test_sparse_features_take_their_weights_from_the_weight_file(write):
    table = write("pt", "a ||| x ||| 0.5 ||| ||| ||| good 1\na ||| y ||| 0.6 ||| ||| ||| bad 1\n")
    write("sparse", "TranslationModel0_good 5\nInputFeature0_f 2\n")
    with pytest.warns(FstsimpWarning, match="pt: .*not read: bad$"):
        model = import_moses(table, write("ini", "TranslationModel0= 1\n[weight-file]\nsparse"))
    assert best(model, "a") == ("x", math.log(2) - 5)
    assert best(model, parse_plf("((('a',0.5,f=1,1),),)")) == ("x", math.log(2) - 7)
    with pytest.warns(FstsimpWarning, match="not read: good, bad"):
        assert len(read_rules(table).names) == 1


def test_a_missing_weight_file_is_named(write):
    with pytest.warns(FstsimpWarning, match=r"\[weight-file\] gone \(no such file\)"):
        import_moses(
            write("pt", PHRASES), write("ini", "TranslationModel0= 1\n[weight-file]\ngone")
        )


def test_probabilities_rank_the_right_way(write):
    (lattice,) = read_lattices(write("plf", CHOICE), totals="probabilities")
    assert costs(lattice) == {"b": -math.log(0.9), "a": -math.log(0.1)}
    with pytest.warns(FstsimpWarning, match="read as costs.*'probabilities'"):
        assert costs(*read_lattices(write("plf", CHOICE))) == {"a": 0.1, "b": 0.9}
    with pytest.warns(FstsimpWarning, match="left out: f$"):
        (lattice,) = read_lattices(write("plf", "((('a',0,f=1,1),),)"), totals="probabilities")
    assert costs(lattice) == {"a": 100}
    with pytest.raises(InputError, match="plf:1: .*not logarithms"):
        list(read_lattices(write("plf", "((('a',-1,1),),)"), totals="probabilities"))
    (lattice,) = read_lattices(write("list", "0 ||| a ||| ||| 0.5"), totals="probabilities")
    assert costs(lattice) == {"a": math.log(2)}


def test_the_probability_of_an_empty_arc_multiplies():
    source = parse_plf("((('a',0.5,1),),(('*EPS*',0.5,1),),)", probabilities=True)
    assert costs(to_lattice(source)) == {"a": math.log(4)}


def test_plain_lines_may_stand_among_lattices(write):
    path = write("plf", "( a ) b\n((('a',0,1),),)\nit's\n")
    expected = [{"( a ) b": 0}, {"a": 0}, {"it's": 0}]
    assert list(map(costs, read_lattices(path))) == expected
    assert [costs(to_lattice(source)) for source in read_plf(path)] == expected


@pytest.mark.parametrize("given", ["g.scfg", "cdec.ini"])
def test_cdecs_penalties_count_only_if_they_are_turned_on(write, given):
    folder = write("g.scfg", "[X] ||| a ||| x ||| F=0\n[X] ||| a ||| x y ||| F=-1\n").parent
    files = folder / given, write("weights", "F 1\nWordPenalty -5\n")
    write("cdec.ini", "formalism=scfg\ngrammar=g.scfg\n")
    with pytest.warns(FstsimpWarning, match="cdec.ini: .*turns on WordPenalty"):
        assert best(import_cdec(*files), "a")[0] == "x"
    more = "add_pass_through_rules=true\nscfg_max_span_limit=15\n"
    write("cdec.ini", f"grammar=g.scfg\nfeature_function=WordPenalty\n{more}")
    model = import_cdec(*files)
    assert (best(model, "a z")[0], model.max_span) == ("x y z", 15)


def test_cdecs_configuration_names_the_language_model(write):
    write("g.scfg", "[X] ||| a ||| x ||| F=0\n"), write("lm", ARPA)
    text = (
        "grammar=g.scfg\nfeature_function=KLanguageModel lm\nfeature_function=RuleShape\nk_best=5"
    )
    with pytest.warns(FstsimpWarning) as caught:
        model = import_cdec(write("my.ini", text), write("weights", "F 1\nLanguageModel 1\n"))
    assert model.lm.order == 2
    assert "RuleShape" in str(caught[0].message) and "k_best" in str(caught[1].message)
