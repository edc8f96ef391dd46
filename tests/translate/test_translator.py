"""From a bitext to translations, through the API and the command line."""

import pickle
from itertools import product

import pytest

from fstsimp import Lattice
from fstsimp.cli import main
from fstsimp.errors import FstsimpWarning, InputError
from fstsimp.translate import Grammar, Model, Rule, System, Translator, formats, train
from fstsimp.translate.neural.scoring import TooLongError
from fstsimp.translate.preparing import Preparer
from fstsimp.tuning import LogLinear

NOUNS = {"dog": "Hund", "man": "Mann", "bird": "Vogel", "baker": "Bäcker"}
KINDS = {"": "", "old ": "alte ", "small ": "kleine ", "tired ": "müde "}
VERBS = {"sleeps": "schläft", "sings": "singt", "waits": "wartet"}
PLACES = {"": "", " in the garden": " im Garten", " at night": " nachts"}
PAIRS = [
    (f"The {a}{b} {c}{d}.", f"Der {KINDS[a]}{NOUNS[b]} {VERBS[c]}{PLACES[d]}.")
    for a, b, c, d in product(KINDS, NOUNS, VERBS, PLACES)
]
HELD_OUT = PAIRS[5::11]
MARKED, WANTED = "The [[tired]] baker sings [[at night]].", "Der müde Bäcker singt nachts."


class Dislikes:
    """A scorer that charges for one word."""

    def __init__(self, word):
        self.word = word

    def costs(self, source, targets, *, finished=True):
        return [1000.0 * target.count(self.word) for target in targets]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("translation") / "model.far"
    train([pair for pair in PAIRS if pair not in HELD_OUT], "en", "de").save(path)
    return path


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(["translate", *map(str, arguments)])
    return stop.value.code, *capsys.readouterr()


def test_unseen_sentences_are_translated_alike_by_any_number_of_jobs(path):
    translator, (sources, targets) = Translator.load(path), zip(*HELD_OUT, strict=True)
    alone = [found.candidates for found in translator.stream(sources, 3)]
    assert [candidates[0].text for candidates in alone] == list(targets)
    copy = pickle.loads(pickle.dumps(translator))
    assert [found.candidates for found in copy.stream(sources[::-1], 3, jobs=2)] == alone[::-1]
    assert translator.translate("The Zorp sings.") == "Der Zorp singt."
    assert translator.translate("") == ""


@pytest.mark.parametrize(
    "system",
    [
        System("gappy"),
        System("gappy", loops="rho", soft=True),
        System("skeleton-first"),
        System("gappy", "neural", rescore=True),
        System("skeleton-first", "neural"),
    ],
    ids=lambda system: system.name,
)
def test_each_system_gives_costs_that_its_features_explain(path, system):
    translator = Translator.load(path, system, scorer=Dislikes("Hund"))
    [found] = translator.stream([MARKED], 5, lattices=True)
    assert (found.text, found.fell_back) == (WANTED, False)
    assert any(name.startswith("skeleton_") for name in found.candidates[0].features)
    for best in found.lattice.nbest(5):
        cost = system.weights(translator.model).cost(found.lattice.features(best.tokens))
        assert cost == pytest.approx(best.cost, abs=1e-2)


@pytest.mark.parametrize("system", [System("gappy"), System("gappy", loops="rho", soft=True)])
def test_asking_only_for_the_best_translation_does_not_change_it(system):
    translator, sources = Translator(ambiguous_model(), system), ["a [[c]] a", "[[a]] b a"]
    alone, listed = (list(translator.stream(sources, n)) for n in (1, 5))
    assert [found.candidates for found in alone] == [found.candidates[:1] for found in listed]
    assert len(listed[0].candidates) > 1


def ambiguous_model():
    table = [("a", "x", 1), ("a", "y", 2), ("b", "z", 1), ("c", "u v w", 1), ("b c", "q", -20)]
    rules = [Rule(tuple(a.split()), tuple(b.split()), (cost, b == "y")) for a, b, cost in table]
    weights = LogLinear({"rule": 1, "rare": 0})
    return Model(Grammar.from_rules(rules, weights.names), {"hiero": weights})


def test_a_failed_composition_gives_the_plain_translation_unless_the_match_is_soft():
    # The skeleton's "z" is pruned from the full lattice, where "q" is far cheaper.
    [hard] = Translator(ambiguous_model(), System("gappy")).stream(["a b [[c]]"])
    [soft] = Translator(ambiguous_model(), System("gappy", soft=True)).stream(["a b [[c]]"])
    assert (hard.text, hard.fell_back) == ("x q", True)
    assert (soft.text, soft.fell_back, soft.candidates[0].features["missed"]) == ("x q", False, 1)


@pytest.mark.parametrize(
    "system", [System(rescore=True), System("gappy", "neural"), System("skeleton-first", "neural")]
)
def test_the_neural_scorer_can_overrule_the_grammar(system):
    source = "a [[c]]" if system.uses_skeletons else "a c"
    assert Translator(ambiguous_model()).translate("a c") == "x u v w"
    assert (
        Translator(ambiguous_model(), system, scorer=Dislikes("x")).translate(source) == "y u v w"
    )


@pytest.mark.parametrize(
    "flags, cause",
    [
        (["--rescore"], "--neural MODEL goes with"),
        (["--neural", "t5"], "--neural MODEL goes with"),
        (["--half"], "go with --neural"),
        (["--rescore", "--neural", "t5", "--marian", "opus"], "not both"),
        (["--rescore", "--marian", "opus"], "no such folder"),
    ],
)
def test_neural_flags_that_do_not_fit_are_refused(path, command, flags, cause):
    status, _, errors = command("translate", "decode", path, "--text", "The dog sings.", *flags)
    assert status and cause in errors


def test_tuning_finds_better_weights_and_drops_those_that_it_outdates():
    model = ambiguous_model()
    model.weights["gappy+hiero"] = model.weights["hiero"]
    assert Translator(model).tune(["a c"], [["y u v w"]]) == pytest.approx(100)
    assert Translator(model).translate("a c") == "y u v w"
    assert list(model.weights) == ["hiero"]
    guided = Translator(model, System("gappy"))
    assert guided.tune(["a [[c]]"], [["x u v w"]]) == pytest.approx(100)
    assert guided.translate("a [[c]]") == "x u v w"
    assert Translator(model).translate("a c") == "y u v w"


@pytest.mark.parametrize(
    "options", [{"strategy": "best"}, {"soft": True}, {"skeleton_scores": "neural"}, {"n": 0}]
)
def test_a_system_that_makes_no_sense_is_refused(options):
    with pytest.raises(InputError):
        System(**options)


def test_decode_writes_a_line_a_lattice_and_a_count(path, tmp_path, capsys):
    (tmp_path / "in").write_text("The tired baker sings at night.\n\nThe dog waits.\n")
    (tmp_path / "bones").write_text("The baker sings.\n\nThe dog waits.\n")
    options = ["--skeletons", tmp_path / "bones", "--lattices", tmp_path / "out"]
    status, out, err = run(capsys, "decode", path, tmp_path / "in", *options)
    assert (status, out) == (0, f"{WANTED}\n\nDer Hund wartet.\n")
    assert "0 of 1" in err
    assert Lattice.load(tmp_path / "out" / "3.fst").nbest(1)[0].text.endswith("Hund wartet .")


def test_errors_name_the_file_and_line(path, tmp_path, capsys):
    (tmp_path / "in").write_text("The [[old]] dog waits.\nThe [[old dog waits.\n")
    (tmp_path / "bones").write_text("The dog waits.\nThe cat waits.\n")
    status, _, err = run(capsys, "decode", path, tmp_path / "in", "--strategy", "gappy")
    assert status == 1 and f"{tmp_path / 'in'}:2:" in err
    status, _, err = run(capsys, "decode", path, tmp_path / "in", "--skeletons", tmp_path / "bones")
    assert status == 1 and f"{tmp_path / 'bones'}:2:" in err and "cat" in err


def test_guide_reads_lists_and_falls_back(tmp_path, capsys):
    full, bones = tmp_path / "full", tmp_path / "bones"
    full.write_text(
        "0 ||| a c ||| f=1 ||| -1\n0 ||| a b y ||| f=1 ||| -2\n1 ||| z ||| f=1 ||| -1\n"
    )
    bones.write_text("0 ||| b y ||| f=1 ||| -1\n1 ||| q ||| f=1 ||| -1\n")
    status, out, err = run(capsys, "guide", full, bones)
    assert (status, out) == (0, "a b y\nz\n") and "1 of 2" in err
    bones.write_text("0 ||| b y ||| f=1 ||| -1\n")
    status, out, err = run(capsys, "guide", full, bones)
    assert (status, out) == (0, "a b y\nz\n") and "ends at index 0" in err and "1 of 2" in err
    assert run(capsys, "guide", full, bones, "--nbest", 2)[1] == (
        "0 ||| a b y ||| f= -1 guide= 1 ||| 3.0000\n1 ||| z ||| f= -1 guide= 0 ||| 1.0000\n"
    )
    status, _, err = run(capsys, "guide", bones, full)
    assert status == 1 and "1 full lattices, but 2 skeletons" in err


@pytest.mark.parametrize("text", ["b\n\n", "2 b\nz\n", "( b )\nz\n"])
def test_guide_reads_one_skeleton_a_line(tmp_path, capsys, text):
    full, bones = tmp_path / "full", tmp_path / "bones"
    full.write_text("0 ||| a ||| 1\n0 ||| 2 ( b ) ||| 2\n1 ||| z ||| 1\n")
    bones.write_text(text)
    status, out, err = run(capsys, "guide", full, bones)
    assert (status, out) == (0, "2 ( b )\nz\n") and "0 of 2" in err
    assert "an n-best list" in run(capsys, "guide", bones, bones)[2]
    bones.write_text("b\n")
    assert "2 full lattices, but 1 skeletons" in run(capsys, "guide", full, bones)[2]
    bones.write_text("Results\n0 ||| b ||| 1\n")
    assert "bones:2: expected an n-best list" in run(capsys, "guide", full, bones)[2]


def test_cdec_lattices_give_cdec_s_lists_and_scores(data, tmp_path, capsys):
    folder, model = data / "formats" / "cdec-lattice", tmp_path / "cdec.far"
    files = [folder / "lattice.scfg", "--weights", folder / "weights"]
    assert run(capsys, "import", "cdec", *files, "-o", model)[0] == 0
    options = ["--plf", "--nbest", 10, "--beam", 10_000, "-o", tmp_path / "ours"]
    assert run(capsys, "decode", model, folder / "input.txt", *options)[0] == 0
    ours, theirs = (
        {(index, entry.tokens): entry.cost for index, found in lists for entry in found}
        for lists in map(formats.read_nbest, [tmp_path / "ours", folder / "gold.stdout"])
    )
    assert len(theirs) == 9 and ours == pytest.approx(theirs, abs=1e-3)


@pytest.mark.parametrize("strategy", ["hiero", "gappy"])
def test_a_sentence_is_tokenised_once(path, monkeypatch, strategy):
    seen, tokenise = [], Preparer.tokenise
    monkeypatch.setattr(Preparer, "tokenise", lambda *a: seen.append(a[1]) or tokenise(*a))
    assert Translator.load(path, System(strategy)).translate("The dog waits.") == "Der Hund wartet."
    assert seen == ["The dog waits."]


def test_an_earlier_run_s_files_are_kept_with_a_warning(path, command, tmp_path):
    def decode(text):
        return command("translate", "decode", path, "--text", text, "--lattices", "out")[2]

    assert decode("The dog waits.\n" * 3) == ""
    (tmp_path / "out" / "notes2.txt").touch()
    assert decode("The man sings.\n" * 3) == ""
    assert "out still holds files of an earlier run: 2.fst (2 in all)" in decode("The dog waits.")
    assert "3.fst (1 in all)" in decode("The dog waits.\n" * 2 + "a " * 1001)
    assert len(list((tmp_path / "out").iterdir())) == 4

    (tmp_path / "list").write_text("0 ||| a ||| f=1 ||| -1\n")
    (tmp_path / "out" / "7.far").touch()
    err = command("translate", "guide", "list", "list", "--lattices", "out", "--acceptors", "out")[
        2
    ]
    assert "2.fst (2 in all)" in err and "7.far (1 in all)" in err


class Short(Dislikes):
    def costs(self, source, targets, *, finished=True):
        if len(source) > 2:
            raise TooLongError("too long")
        return super().costs(source, targets)


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(
    "system",
    [
        System(rescore=True),
        System("gappy", "neural", rescore=True),
        System("skeleton-first", "neural"),
    ],
)
def test_a_sentence_too_long_for_the_scorer_does_without_it(system, jobs):
    short = "a [[c]]" if system.uses_skeletons else "a c"
    sources = [short, f"a a {short}", short]
    translator = Translator(ambiguous_model(), system, scorer=Short("x"))
    with pytest.warns(FstsimpWarning, match="^line 2: too long, so") as caught:
        found = [result.text for result in translator.stream(sources, jobs=jobs)]
    assert found == ["y u v w", "x x x u v w", "y u v w"]
    assert sum(warning.category is FstsimpWarning for warning in caught) == 1
    with pytest.warns(FstsimpWarning, match="^line 2: "):
        assert translator.tune(sources, [found], rounds=1) == pytest.approx(100)


@pytest.mark.parametrize(
    "source", ["The [[Zorp]] sings [[[[at night]]]].", "The [[Zorp]] sings.[[[[]]]]"]
)
def test_doubled_marks_let_a_wiki_link_through(path, source):
    assert "[[Zorp]]" in Translator.load(path, System("gappy")).translate(source)
