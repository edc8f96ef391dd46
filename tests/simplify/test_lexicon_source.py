import pytest

from fstsimp import Simplifier
from fstsimp.bundle import bundled
from fstsimp.errors import InputError
from fstsimp.lexicon import Lexicon
from fstsimp.lexicon.table import read_table

TABLE = """\
# fstsimp lexicon 1
physician\tnoun\thealer
grand bicycle\tterm
"""


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    path = tmp_path_factory.mktemp("lexicon") / "ward.tsv"
    path.write_text(TABLE)
    return Simplifier.load(lexicons=path)


def test_the_model_holds_the_bundled_table(simplifier):
    table = read_table(bundled("lexicon.tsv"))
    assert list(simplifier.lexicon) == sorted(table, key=lambda entry: entry.headword)
    assert sum(entry.part != "term" for entry in table) >= 8000


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("An old pugilist elucidated the rules.", "An old boxer explained the rules."),
        ("Smoking exacerbates renal failure.", "Smoking worsens kidney failure."),
        ("Stay home in the event that it snows.", "Stay home if it snows."),
        ("The box is larger than the bag.", "The box is larger than the bag."),
        ("She has high blood pressure (hypertension).", None),
    ],
)
def test_hard_words_go_and_easy_ones_stay(simplifier, source, expected):
    assert simplifier.simplify(source, mode="faithful") == (expected or source)


def test_an_edit_names_its_entry_and_the_lexicon_can_be_left_out(simplifier):
    source = "They met a pugilist."
    assert [e.rule for e in simplifier.explain(source).edits] == ["lexicon: pugilist -> boxer"]
    for part in "lexicon", "authored":
        assert simplifier.simplify(source, without=part) == source


def test_a_users_rows_overrule_the_models_and_are_saved(own, tmp_path):
    own.save(tmp_path / "own.far")
    loaded = Simplifier.load(tmp_path / "own.far")
    assert loaded.simplify("She saw two physicians.") == "She saw two healers."
    assert loaded.simplify("They met a pugilist.") == "They met a boxer."


def test_no_rule_reaches_into_a_fixed_term(simplifier, own):
    source = "He rode a grand bicycle."
    assert "He rode a grand bike." in [each.text for each in simplifier.nbest(source, 5)]
    assert [each.text for each in own.nbest(source, 5)] == [source]


def test_a_table_of_a_later_version_is_refused(tmp_path):
    (tmp_path / "new.tsv").write_text("# fstsimp lexicon 2\n")
    with pytest.raises(InputError, match="new.tsv:1: .*version 2"):
        Lexicon.read([tmp_path / "new.tsv"])


def test_what_a_number_counts_may_be_renamed_but_not_its_unit(tmp_path):
    rows = "pugilist\tnoun\tboxer\nhectare\tnoun\tacre\n"
    (tmp_path / "own.tsv").write_text(f"# fstsimp lexicon 1\n{rows}")
    own = Simplifier.load(lexicons=tmp_path / "own.tsv")
    assert own.simplify("Two pugilists own 5 hectares.") == "Two boxers own 5 hectares."


def test_a_fairly_common_word_stays_but_its_swap_is_in_the_lattice(simplifier):
    source = "We need additional information."
    assert simplifier.simplify(source) == source
    assert "We need more information." in [each.text for each in simplifier.nbest(source, 5)]


def test_no_sentence_is_added_inside_a_quotation_that_goes_on(simplifier):
    source = "Lee, who left the match with a sore right ankle on Monday, said: “It was very hot."
    assert simplifier.simplify(source) == source


def test_a_word_that_a_bracket_explains_stays(simplifier):
    source = "The medicine is taken orally (by mouth)."
    assert simplifier.simplify(source) == source
