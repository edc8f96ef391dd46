import io
import json
import pickle
import random
import shutil
import sys

import pytest

from fstsimp import Lattice
from fstsimp.errors import InputError, MissingExtraError
from fstsimp.parallel import fan_out
from fstsimp.translate import train
from fstsimp.translate.neural.marian import MarianScorer
from fstsimp.translate.neural.running_text import running_text
from fstsimp.translate.neural.scoring import TooLongError, search_lattice

SOURCE = "the dog 's ball , a red one .".split()
WORDS = "der ein Hund Hunde roter Ball läuft schnell Straße 猫 , .".split()
TEXT = {
    "source": ["The dog's ball, a red one.", "A man runs down the street quickly."],
    "target": ["Der Hund läuft schnell, ein roter Ball.", "Ein Mann (und Hunde) auf der Straße."],
}
OPUS = {"activation_function": "swish", "scale_embedding": True}
SEPARATE = {"activation_function": "gelu", "share_encoder_decoder_embeddings": False}


def write_subwords(folder, side):
    sentencepiece, proto = pytest.importorskip("sentencepiece"), io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(TEXT[side]),
        model_writer=proto,
        model_type="bpe",
        vocab_size=50,
        minloglevel=2,
    )
    (folder / f"{side}.spm").write_bytes(proto.getvalue())
    cutter = sentencepiece.SentencePieceProcessor(model_proto=proto.getvalue())
    return [cutter.id_to_piece(i) for i in range(3, len(cutter))]


def write_model(folder, settings, tags=()):
    """A tiny random model, and transformers' own cost for a pair of texts."""
    torch, transformers = pytest.importorskip("torch"), pytest.importorskip("transformers")
    source, target = (write_subwords(folder, side) for side in TEXT)
    separate = settings is SEPARATE
    if not separate:
        source = target = sorted({*source, *target, *tags})
    for name, pieces in ("vocab.json", [*source, "spare"]), ("target_vocab.json", target):
        numbers = {piece: i for i, piece in enumerate(["</s>", "<unk>", "<pad>", *pieces])}
        (folder / name).write_text(json.dumps(numbers))
    files = ["source.spm", "target.spm", "vocab.json", "target_vocab.json"]
    tokenizer = transformers.MarianTokenizer(
        *(str(folder / name) for name in files), "en", "de", separate_vocabs=separate
    )
    tokenizer.save_pretrained(folder)
    sizes = {"layers": 2, "attention_heads": 2, "ffn_dim": 24}
    config = transformers.MarianConfig(
        vocab_size=len(source) + 4,
        decoder_vocab_size=len(target) + (3 if separate else 4),
        d_model=16,
        max_position_embeddings=80,
        init_std=0.3,
        pad_token_id=2,
        decoder_start_token_id=2,
        **{f"{side}_{key}": sizes[key] for side in ("encoder", "decoder") for key in sizes},
        **settings,
    )
    torch.manual_seed(0)
    model = transformers.MarianMTModel(config).eval().requires_grad_(False)
    for name, weight in model.state_dict().items():
        if name.endswith("bias"):
            weight.normal_(std=0.3)
    model.save_pretrained(folder)

    def plain_cost(source_text, target_text, finished=True):
        batch = tokenizer(source_text, text_target=target_text, return_tensors="pt")
        labels = batch.pop("labels")
        shifted = model.prepare_decoder_input_ids_from_labels(labels)
        logits = model(**batch, decoder_input_ids=shifted).logits
        steps = torch.nn.functional.cross_entropy(logits[0], labels[0], reduction="none")
        return steps[: None if finished else -1].sum().item()

    return plain_cost


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("marian")
    write_model(path, OPUS)
    return path


def random_targets(count):
    draw = random.Random(0)
    return [[draw.choice(WORDS[:3]), *draw.sample(WORDS, draw.randrange(8))] for _ in range(count)]


@pytest.mark.parametrize("settings", [OPUS, SEPARATE])
def test_costs_equal_the_plain_forward_pass(tmp_path, settings):
    plain_cost, targets = write_model(tmp_path, settings), [[], *random_targets(40)]
    scorer = MarianScorer(tmp_path)
    for source, finished in (SOURCE, False), (SOURCE, True), (["a", "man"], True):
        text = running_text(source, "en")
        expected = [plain_cost(text, running_text(words, "de"), finished) for words in targets]
        assert scorer.costs(source, targets, finished=finished) == pytest.approx(expected, abs=1e-3)
    assert scorer.costs(SOURCE, []) == []


@pytest.mark.parametrize("count", [1, 5, 200])
def test_pruning_keeps_the_cheapest(folder, count):
    prefixes = random_targets(100)
    exact = MarianScorer(folder).costs(SOURCE, prefixes, finished=False)
    pruned = MarianScorer(folder).cheapest(SOURCE, prefixes, count)
    best = sorted(range(100), key=exact.__getitem__)[:count]
    assert [pruned[i] for i in best] == pytest.approx([exact[i] for i in best], abs=1e-3)
    assert all(cost > true - 1e-3 for cost, true in zip(pruned, exact, strict=True))
    assert count > 1 or float("inf") in pruned


def test_search_agrees_with_scoring_every_string(folder):
    targets = sorted(set(map(tuple, random_targets(30))))
    lattice = Lattice.from_nbest((target, 0) for target in targets)
    found = search_lattice(lattice, SOURCE, MarianScorer(folder), beam=30, n=5)
    ranked = sorted(zip(MarianScorer(folder).costs(SOURCE, targets), targets, strict=True))
    assert found.strings == [target for _, target in ranked[:5]]


def test_a_scorer_survives_pickling_and_forking(folder):
    scorer, sources = MarianScorer(folder), [SOURCE, ["a"], ["man"]]
    expected = [scorer.costs(source, [WORDS]) for source in sources]
    assert pickle.loads(pickle.dumps(scorer)).costs(SOURCE, [WORDS]) == expected[0]
    assert list(fan_out(lambda source: scorer.costs(source, [WORDS]), sources, 2)) == expected


def test_half_precision_is_close(folder):
    targets, scorer = (
        random_targets(10),
        pickle.loads(pickle.dumps(MarianScorer(folder, half=True))),
    )
    exact, rough = MarianScorer(folder).costs(SOURCE, targets), scorer.costs(SOURCE, targets)
    assert rough != exact and rough == pytest.approx(exact, rel=0.03)


def test_a_model_with_many_targets_is_told_which(tmp_path):
    plain_cost = write_model(tmp_path, OPUS, [">>deu<<", ">>nld<<"])
    expected = plain_cost(">>nld<< A man", "Ein Hund")
    costs = MarianScorer(tmp_path, "nld").costs(["a", "man"], [["ein", "Hund"]])
    assert costs == pytest.approx([expected], abs=1e-3)
    assert MarianScorer(tmp_path).prefix == ">>deu<<"  # the folder says "de"
    with pytest.raises(InputError, match="one of: deu, nld"):
        MarianScorer(tmp_path, "fr")


def test_an_overlong_sentence_is_refused_and_the_scorer_goes_on(folder):
    scorer = MarianScorer(folder)
    for source, target in (SOURCE * 20, WORDS), (SOURCE, WORDS * 20):
        with pytest.raises(TooLongError, match="up to 80 subwords"):
            scorer.costs(source, [target])
    expected = MarianScorer(folder).costs(SOURCE, [WORDS])
    assert scorer.costs(SOURCE, [WORDS]) == pytest.approx(expected, abs=1e-3)


def test_old_checkpoints_load_only_if_they_hold_just_tensors(folder, tmp_path):
    import torch
    from safetensors.torch import load_file

    shutil.copytree(folder, tmp_path, dirs_exist_ok=True, ignore=lambda *_: ["model.safetensors"])
    weights = load_file(folder / "model.safetensors")
    torch.save(weights, tmp_path / "pytorch_model.bin")
    expected = MarianScorer(folder).costs(SOURCE, [WORDS])
    assert MarianScorer(tmp_path).costs(SOURCE, [WORDS]) == pytest.approx(expected)
    torch.save(weights | {"other": random.Random()}, tmp_path / "pytorch_model.bin")
    with pytest.raises(InputError, match="more than tensors"):
        MarianScorer(tmp_path)


@pytest.mark.parametrize(
    "name, change, cause",
    [
        ("config.json", "{", "config.json:1: not JSON"),
        ("config.json", {"model_type": "bert"}, "'bert', not 'marian'"),
        ("config.json", {"decoder_layers": 3}, "do not fit"),
        ("config.json", {"decoder_layers": 1}, "do not fit"),
        ("config.json", {"decoder_ffn_dim": 8}, "do not fit"),
        ("vocab.json", {"more": 999}, "the weights lack"),
        ("target.spm", "damaged", "cannot load"),
        ("model.safetensors", "damaged", "cannot load"),
    ],
)
def test_a_damaged_folder_is_refused(folder, tmp_path, name, change, cause):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    if isinstance(change, dict):
        change = json.dumps(json.loads((folder / name).read_text()) | change)
    (tmp_path / name).write_text(change)
    with pytest.raises(InputError, match=cause):
        MarianScorer(tmp_path)


def test_what_is_missing_is_named(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="no such folder"):
        MarianScorer(tmp_path / "opus-mt-en-de")
    for name in "config.json", "source.spm", "vocab.json":
        (tmp_path / name).touch()
    with pytest.raises(InputError, match="lacks target.spm, model.safetensors or"):
        MarianScorer(tmp_path)
    for name in "target.spm", "model.safetensors":
        (tmp_path / name).touch()
    (tmp_path / "config.json").write_text('{"model_type": "marian"}')
    monkeypatch.setitem(sys.modules, "sentencepiece", None)
    with pytest.raises(MissingExtraError, match="neural"):
        MarianScorer(tmp_path)


@pytest.mark.parametrize("flag", ["--marian", "--neural"])
def test_the_command_tells_a_model_with_many_targets_which(tmp_path, command, flag):
    plain_cost = write_model(tmp_path, OPUS, [">>deu<<", ">>nld<<"])
    train([("Man", "Hund")], "en", "nl").save("nl.far")
    decode = "translate", "decode", "nl.far", "--text", "Man", "--rescore", flag, str(tmp_path)
    for tag, flags in (">>nld<<", []), (">>deu<<", ["--neural-prefix", ">>deu<<"]):
        cost = command(*decode, "--nbest", "1", *flags)[1].split("neural=")[1].split()[0]
        assert float(cost) == pytest.approx(plain_cost(f"{tag} Man", "Hund"), abs=1e-2)
    status, _, errors = command(*decode, "--neural-prefix", ">>fra<<")
    assert status and "no language tag >>fra<<" in errors
