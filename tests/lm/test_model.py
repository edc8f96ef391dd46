import gzip
import math
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel, estimate
from fstsimp.lm.spelling import spell, spell_line

ARPA = estimate([line.split() for line in ["the café is open", "the shop is shut", "it is open"]])
PROBE = ["the", "café", "is", "shut", "today"]
AWKWARD = ["<s>", "</s>", "<unk>", "<UNK>", "", " ", "a b", "a\tb", "\n", "\0", "\ud800", "\\end\\"]


@pytest.fixture(scope="module")
def model():
    return LanguageModel.from_bytes(ARPA.encode())


@pytest.mark.parametrize("start", [True, False])
@pytest.mark.parametrize("end", [True, False])
def test_steps_add_up_to_the_cost(model, start, end):
    state, total = model.begin(start=start), 0
    for word in PROBE:
        cost, state = model.step(state, word)
        total += cost
    total += model.finish(state) if end else 0
    assert model.cost(PROBE, start=start, end=end) == pytest.approx(total, rel=1e-5)


def test_states_with_the_same_future_merge(model):
    assert len({model.step(model.begin(), word)[1] for word in ("new", "other", "the")}) == 2


def test_vocabulary_and_order(model):
    assert model.order == 3
    assert [word in model for word in ("café", "cafe", "<s>")] == [True, False, False]


def test_an_awkward_token_is_one_ordinary_word():
    plain = [f"w{n}" for n in range(len(AWKWARD))]
    first, second = (LanguageModel.from_bytes(estimate([s]).encode()) for s in (AWKWARD, plain))
    assert all(word in first for word in AWKWARD)
    assert first.cost(AWKWARD) == pytest.approx(second.cost(plain))
    assert second.cost(AWKWARD) == pytest.approx(second.cost(["unknown"] * len(AWKWARD)))


@given(st.lists(st.one_of(st.text(max_size=2), st.sampled_from([*AWKWARD, "a"])), max_size=3))
def test_the_quick_spelling_equals_the_slow_one(tokens):
    assert spell_line(tokens) == " ".join(map(spell, tokens))


@pytest.mark.parametrize(
    "content",
    [
        ARPA.encode(),
        gzip.compress(ARPA.encode()),
        ARPA.encode("utf-8-sig"),
        ARPA.encode("utf-16"),
        ARPA.replace("\n", "\r\n").encode(),
        ARPA.replace("\t", " ").encode(),
        ("Made by another toolkit\n" + ARPA).encode(),
    ],
    ids=["plain", "gzip", "bom", "utf16", "crlf", "spaces", "preamble"],
)
def test_dialects_load_quietly_and_travel(model, content, tmp_path, capfd):
    (tmp_path / "lm").write_bytes(content)
    loaded = LanguageModel.load(tmp_path / "lm")
    stored = LanguageModel.from_bytes(loaded.to_bytes())
    for copy in (loaded, stored, *pickle.loads(pickle.dumps([loaded, stored]))):
        assert copy.cost(PROBE) == model.cost(PROBE)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a language model"),
        (b"some prose\n", "not a language model"),
        (ARPA.removesuffix("\\end\\\n").encode(), "cut short"),
        (gzip.compress(ARPA.encode())[:-20], "damaged"),
        (ARPA.replace("ngram 1=", "ngram 1=9").encode(), "header promises"),
        (ARPA.replace("\n0\t<s>", "\nzero\t<s>").encode(), ":8: expected a log probability"),
        (b"mmap lm http://kheafield.com/code format version 1\n" + bytes(200), "version 1"),
    ],
    ids=["empty", "prose", "cut", "cut-gzip", "count", "number", "old-binary"],
)
def test_a_bad_file_is_named_with_its_fault(content, message, tmp_path):
    (tmp_path / "lm").write_bytes(content)
    with pytest.raises(InputError, match=message) as caught:
        LanguageModel.load(tmp_path / "lm")
    assert caught.value.path == tmp_path / "lm"


def test_a_missing_file_and_a_folder(tmp_path):
    for path, cause in (tmp_path / "absent", "no such file"), (tmp_path, "is a folder"):
        with pytest.raises(InputError, match=cause):
            LanguageModel.load(path)


def test_kenlms_own_files(data, capfd):
    model = LanguageModel.load(data / "formats/arpa/test.arpa")
    assert model.order == 5
    assert model.cost(["looking"], end=False) == pytest.approx(0.4846522 * math.log(10))
    no_unknown = LanguageModel.load(data / "formats/arpa/test_nounk.arpa")
    assert no_unknown.cost(["zebra"], start=False, end=False) == pytest.approx(100 * math.log(10))
    assert capfd.readouterr().err == ""
