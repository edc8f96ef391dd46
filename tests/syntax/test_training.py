"""Train a tiny parser from a tiny encoder. These tests need the neural extra."""

import shutil
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from fstsimp.errors import InputError
from fstsimp.neural import load_pretrained
from fstsimp.syntax import load_parser, write_conllu

torch = pytest.importorskip("torch")
transformers = pytest.importorskip("transformers")
pytest.importorskip("onnx")

NOUNS, VERBS = ["cats", "dogs", "boys", "goats"], ["chased", "liked", "pushed"]
TEXTS = [
    f"The {old}{first} {verb} the {second}."
    for old, first, verb, second in product(["", "old "], NOUNS, VERBS, NOUNS)
]


@pytest.fixture(scope="module")
def encoder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("encoder")
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "the", "old", ".", *NOUNS, *VERBS]
    vocabulary = {piece: number for number, piece in enumerate(pieces)}
    transformers.BertTokenizer(vocab=vocabulary).save_pretrained(folder)
    torch.manual_seed(0)
    config = transformers.BertConfig(
        vocab_size=len(pieces), hidden_size=32, num_hidden_layers=1, num_attention_heads=2,
        intermediate_size=32, max_position_embeddings=16,
    )  # fmt: skip
    transformers.BertModel(config).save_pretrained(folder)
    return folder


def test_a_parser_learns_a_small_treebank(encoder, command):
    write_conllu("trees.conllu", load_parser().parse(TEXTS))
    status, _, said = command(
        "train-parser", "trees.conllu", "--encoder", encoder, "--epochs", 30, "-o", "mine.parser"
    )
    assert status == 0 and "Development LAS 100.0" in said
    mine = load_parser(f"builtin:{Path('mine.parser').absolute()}")
    assert mine.parse(TEXTS[::20]) == load_parser().parse(TEXTS[::20])
    [long] = mine.parse([" ".join(TEXTS[:9])])
    assert long.subtree(long.root) == list(range(54))


def test_the_exported_network_scores_as_torch_does(encoder):
    from fstsimp.syntax.builtin import parser, training
    from fstsimp.syntax.tokeniser import english_words

    featuriser, pretrained = training._load_encoder(str(encoder))
    labels = training.Labels([("X", "A"), ("X", "B")], ["dep", "obj", "root"])
    network = training.Network(pretrained, 2, 3).eval()
    for weight in network.parameters():
        weight.data += 0.1 * torch.randn_like(weight)
    words, heads = english_words("The old cats liked GOATS."), [0, 3, 3, 4, 0, 4, 4]
    wanted = network(*(torch.tensor([row]) for row in (*featuriser(words), heads)))
    analyser = parser.Analyser(training.package(network, featuriser, labels, [], ""))
    arcs, below, above, tags = analyser._session.run(parser._SCORES, analyser._inputs(words))
    np.fill_diagonal(arcs, -1e4)
    found = arcs, analyser._relation_scores(below, above, np.array(heads)), tags
    for ours, theirs in zip(found, (scores[0].detach().numpy() for scores in wanted), strict=True):
        assert np.abs(ours - theirs).max() < 0.1 * theirs[theirs > -1e3].std()


@pytest.mark.parametrize(("trees", "cause"), [(0, "no sentences"), (1, "too few")])
def test_too_few_trees(encoder, command, trees, cause):
    write_conllu("trees.conllu", load_parser().parse(TEXTS[:trees]))
    status, _, said = command("train-parser", "trees.conllu", "--encoder", encoder, "-o", "mine")
    assert status == 1 and cause in said and not Path("mine").exists()


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [("config.json", "no config.json"), ("*.safetensors", "cannot load"), ("[tv]o*", "tokenizer")],
)
def test_a_folder_that_lacks_a_file(encoder, tmp_path, pattern, cause):
    folder = shutil.copytree(encoder, tmp_path / "copy", ignore=shutil.ignore_patterns(pattern))
    with pytest.raises(InputError, match=f"copy: .*{cause}"):
        load_pretrained(folder)


def test_a_model_of_another_kind_is_not_filled_with_random_weights(encoder):
    with pytest.raises(InputError, match="do not fit"):
        load_pretrained(encoder, "AutoModelForMaskedLM")


@pytest.mark.parametrize("name", ["./missing", "models/old/bert", Path("missing")])
def test_a_missing_folder_is_not_taken_for_a_name(name):
    with pytest.raises(InputError, match="no such folder, and not a Hugging Face name"):
        load_pretrained(name)
