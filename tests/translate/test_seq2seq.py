"""The scorer and the logits processor on t5-small, and on tiny random models of other kinds."""

import pickle
import random
from pathlib import Path

import pytest

from fstsimp import Lattice
from fstsimp.errors import InputError
from fstsimp.translate import LatticeLogitsProcessor, Seq2SeqScorer, train
from fstsimp.translate.neural import seq2seq
from fstsimp.translate.neural.running_text import running_text
from fstsimp.translate.neural.scoring import TooLongError

torch = pytest.importorskip("torch")
transformers = pytest.importorskip("transformers")

T5 = "google-t5/t5-small"
PROMPT = "translate English to German: "
SOURCE = "the old dog sleeps .".split()
WORDS = "der ein Hund Hundehütte alte schläft Straße , .".split()


@pytest.fixture(scope="module")
def t5():
    return seq2seq.load_pretrained(T5, "AutoModelForSeq2SeqLM")


@pytest.fixture
def loaded_once(t5, monkeypatch):
    monkeypatch.setattr(seq2seq, "load_pretrained", lambda *_: t5)


@pytest.fixture(scope="module")
def scorer():
    return Seq2SeqScorer(T5, "en", "de")


def plain_costs(tokenizer, model, source, targets):
    texts = [running_text(words, "de") for words in targets]
    labels = tokenizer(text_target=texts, padding=True, return_tensors="pt").input_ids
    labels[labels == tokenizer.pad_token_id] = -100
    with torch.inference_mode():
        inputs = tokenizer([source] * len(texts), return_tensors="pt")
        logits = model(**inputs, labels=labels).logits.transpose(1, 2)
    ends = (labels == tokenizer.eos_token_id).long()
    labels[ends.cumsum(1) > ends] = -100  # mBART's language comes after the end
    return torch.nn.functional.cross_entropy(logits, labels, reduction="none").sum(1).tolist()


def random_targets(count):
    draw = random.Random(0)
    return [[draw.choice(WORDS[:2]), *draw.sample(WORDS, draw.randrange(9))] for _ in range(count)]


def test_t5_s_costs_equal_its_own_forward_pass(t5, scorer):
    targets = [[], ["猫", "."], *random_targets(8)]
    expected = plain_costs(*t5, PROMPT + "The old dog sleeps.", targets)
    assert scorer.prefix == PROMPT
    assert scorer.costs(SOURCE, targets) == pytest.approx(expected, abs=2e-3)


def test_t5_prefers_the_good_translation_in_the_language_asked_for(scorer, loaded_once):
    targets = ["der alte Hund schläft .", "der alte Hund schlafen .", "le vieux chien dort ."]
    french = Seq2SeqScorer(T5, "en", "fra", half=True)
    for model, best in (scorer, 0), (french, 2):
        costs = model.costs(SOURCE, [target.split() for target in targets])
        assert costs.index(min(costs)) == best


def test_a_language_that_t5_lacks_is_refused(loaded_once):
    with pytest.raises(InputError, match="t5-small: .* no target language 'es'; .*: de, fr, ro"):
        Seq2SeqScorer(T5, "en", "es")


def test_an_overlong_source_leaves_the_last_one_usable(scorer):
    expected = scorer.costs(SOURCE, [WORDS])
    with pytest.raises(TooLongError, match="512 subwords"):
        scorer.costs(SOURCE * 200, [WORDS])
    assert scorer.costs(SOURCE, [WORDS]) == expected


T5_SIZES = {"d_model": 16, "d_kv": 6, "d_ff": 24, "num_layers": 2, "num_heads": 2}
BART_SIZES = {"d_model": 16, "init_std": 0.3, "encoder_layers": 1, "decoder_layers": 2}
KINDS = {
    "t5": T5_SIZES | {"feed_forward_proj": "gated-gelu", "tie_word_embeddings": False},
    "mt5": T5_SIZES,
    "umt5": T5_SIZES,
    "bart": BART_SIZES,
}


@pytest.mark.parametrize("kind", KINDS)
def test_other_models_equal_their_own_forward_pass(t5, tmp_path, kind):
    tokenizer, targets = t5[0], random_targets(20)
    ids = {"pad_token_id": 0, "decoder_start_token_id": 0, "eos_token_id": 1}
    config = transformers.AutoConfig.for_model(kind, vocab_size=32100, **ids, **KINDS[kind])
    torch.manual_seed(0)
    model = transformers.AutoModelForSeq2SeqLM.from_config(config).eval()
    model.save_pretrained(tmp_path)
    tokenizer.save_pretrained(tmp_path)
    scorer = pickle.loads(pickle.dumps(Seq2SeqScorer(tmp_path, "en", "de", prefix="German:")))
    scorer.costs(SOURCE, [target[:2] for target in targets], finished=False)
    expected = plain_costs(tokenizer, model, "German: The old dog sleeps.", targets)
    assert scorer.costs(SOURCE, targets) == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize(
    "kind, name, codes",
    [
        ("m2m_100", "NllbTokenizer", ("nld_Latn", "deu_Latn")),
        ("mbart", "MBartTokenizer", ("nl_XX", "de_DE")),
    ],
)
def test_a_model_with_language_tokens_is_given_them(tmp_path, kind, name, codes):
    pieces = ["<s>", "<pad>", "</s>", "<unk>", "▁", *"DHTadeghnortu."]
    if kind == "mbart":
        tokenizer = getattr(transformers, name)([(piece, -1.0) for piece in pieces])
    else:
        tokenizer = getattr(transformers, name)({piece: i for i, piece in enumerate(pieces)}, [])
    torch.manual_seed(0)
    config = transformers.AutoConfig.for_model(kind, vocab_size=len(tokenizer), **BART_SIZES)
    model = transformers.AutoModelForSeq2SeqLM.from_config(config).eval()
    model.save_pretrained(tmp_path)
    tokenizer.save_pretrained(tmp_path)
    tokenizer.src_lang, tokenizer.tgt_lang = codes
    targets = [["der", "Hund", "."], ["der"]]
    costs = Seq2SeqScorer(tmp_path, "nl", "de").costs(["de", "hond"], targets)
    assert costs == pytest.approx(plain_costs(tokenizer, model, "De hond", targets), abs=2e-3)


def test_a_model_that_does_not_translate_is_refused(tmp_path):
    transformers.BertConfig().save_pretrained(tmp_path)
    with pytest.raises(InputError, match="cannot load the model"):
        Seq2SeqScorer(tmp_path)


def test_the_command_takes_the_prefix_from_the_languages_or_a_flag(command, loaded_once):
    train([("The dog sleeps.", "Le chien dort.")], "en", "fr").save("fr.far")
    decode = "translate", "decode", "fr.far", "--text", "The dog sleeps.", "--rescore"

    def neural_cost(*flags):
        status, output, _ = command(*decode, "--neural", T5, "--nbest", "1", *flags)
        assert status == 0 and "chien dort" in output
        return float(output.split("neural=")[1].split()[0])

    assert neural_cost() + 5 < neural_cost("--neural-prefix", PROMPT)


def lattice_of(*strings):
    return Lattice.from_nbest((string, 0) for string in strings)


def generate(t5, sources, processor, **options):
    tokenizer, model = t5
    inputs = tokenizer([PROMPT + text for text in sources], padding=True, return_tensors="pt")
    options = {"max_new_tokens": 30} | options
    return model.generate(**inputs, logits_processor=[processor], **options)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"num_beams": 6, "num_return_sequences": 3},
        {"do_sample": True, "temperature": 50.0, "num_return_sequences": 4},
        {"min_new_tokens": 20},
    ],
)
def test_generate_writes_only_paths(t5, options):
    lattice = (
        lattice_of("die", "eine") + lattice_of("Hunde", "Hundehütte", "") + lattice_of("bellt")
    )
    paths = {hypothesis.text for hypothesis in lattice.nbest(10)}
    processor = LatticeLogitsProcessor(lattice, t5[0])
    torch.manual_seed(0)
    for row in generate(t5, ["The dog sleeps."], processor, **options):
        assert t5[0].decode(row, skip_special_tokens=True) == " ".join(processor.path(row)) in paths


def test_each_input_has_its_own_lattice_and_is_written_as_running_text(t5):
    first = lattice_of("der Hund schläft .", "der Hund schlafen .", "der Hund")
    processor = LatticeLogitsProcessor([first, lattice_of("猫 </s> , ja !")], t5[0], "de")
    rows = generate(t5, ["The dog sleeps.", "A cat."], processor, num_beams=2)
    assert t5[0].decode(rows[0], skip_special_tokens=True) == "Der Hund schläft."
    assert processor.path(rows[1], 1) == ("猫", "</s>", ",", "ja", "!")
    with pytest.raises(InputError, match="raise max_new_tokens"):
        processor.path(rows[0][:3])
    with pytest.raises(InputError, match="2 lattices"):
        generate(t5, ["A cat."], processor)


def test_the_processor_allows_exactly_the_spellings_of_the_paths(t5):
    tokenizer, strings = t5[0], random_targets(25)
    processor = LatticeLogitsProcessor(lattice_of(*strings), tokenizer, "de")
    found, waiting = set(), [[0]]
    for row in waiting:
        scores = processor(torch.tensor([row]), torch.zeros(1, len(tokenizer)))
        for token in scores[0].isfinite().nonzero()[:, 0].tolist():
            if token == tokenizer.eos_token_id:
                found.add((*row[1:], token))
            else:
                waiting.append([*row, token])
    assert found == {tuple(tokenizer(running_text(s, "de")).input_ids) for s in strings}


def test_an_empty_lattice_is_refused(t5):
    with pytest.raises(InputError, match="empty lattice"):
        LatticeLogitsProcessor(lattice_of(), t5[0])


def test_the_manual_s_examples_run(tmp_path, monkeypatch, loaded_once):
    page = (Path(__file__).parents[2] / "docs" / "translating.md").read_text()
    monkeypatch.chdir(tmp_path)
    blocks = page.split("## Neural scoring")[1].split("```python")[1:]
    names = {}
    exec("\n".join(block.split("```")[0] for block in blocks), names)
    assert names["translation"] == names["written"] == "Ein Hund rennt."
