"""Set FSTSIMP_TEST_STANZA=1 to train tiny real Stanza models and run a pipeline on them."""

import json
import os
import shutil
from contextlib import nullcontext
from itertools import count, product

import pytest

from fstsimp.errors import InputError, MissingExtraError
from fstsimp.syntax import load_parser, parse_cached, project, stanza_parser

opt_in = pytest.mark.skipif(
    os.environ.get("FSTSIMP_TEST_STANZA") != "1", reason="trains models: set FSTSIMP_TEST_STANZA=1"
)
NOUNS = ["cat", "dog", "bird", "fox"]
VERBS = {"chased": "chase", "watched": "watch"}


def corpus():
    """Dependency and constituency treebanks. Objects are OBJ, which no projection gives."""
    conllu, trees = "", ""
    for subject, verb, target in product(NOUNS, VERBS, NOUNS):
        rows = [
            ("The", "the", "DET", "DT", "Definite=Def", 2, "det"),
            (subject, subject, "NOUN", "NN", "Number=Sing", 3, "nsubj"),
            (verb, VERBS[verb], "VERB", "VBD", "Tense=Past", 0, "root"),
            ("a", "a", "DET", "DT", "Definite=Ind", 5, "det"),
            (target, target, "NOUN", "NN", "Number=Sing", 3, "obj"),
            (".", ".", "PUNCT", ".", "_", 3, "punct"),
        ]
        for number, row in enumerate(rows, 1):
            conllu += "\t".join(map(str, [number, *row, "_", "_"])) + "\n"
        conllu += "\n"
        trees += (
            f"(ROOT (S (NP (DT The) (NN {subject})) "
            f"(VP (VBD {verb}) (OBJ (DT a) (NN {target}))) (. .)))\n"
        )
    return conllu, trees


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    import torch
    from stanza.models import constituency_parser, lemmatizer, parser, tagger
    from stanza.models.common.pretrain import PretrainedWordVocab
    from stanza.models.constituency import parser_training

    work, folder = tmp_path_factory.mktemp("training"), tmp_path_factory.mktemp("models")
    conllu, trees = work / "bank.conllu", work / "bank.mrg"
    for path, text in zip((conllu, trees), corpus(), strict=True):
        path.write_text(text)
    pretrain = folder / "en" / "pretrain" / "tiny.pt"
    pretrain.parent.mkdir(parents=True)
    vocab = PretrainedWordVocab(["the", "a", ".", *NOUNS, *VERBS], lower=True)
    vectors = torch.randn(len(vocab), 8, generator=torch.Generator().manual_seed(0))
    contents = {"vocab": vocab.state_dict(), "emb": vectors}
    torch.save(contents, pretrain)

    def train(module, name, bank, options):
        target = folder / "en" / name
        target.mkdir()
        files = {"train_file": bank, "eval_file": bank, "save_dir": target, "save_name": "tiny.pt"}
        if name != "lemma":
            files["wordvec_pretrain_file"] = pretrain
        named = [part for key, value in files.items() for part in (f"--{key}", str(value))]
        module.main([*named, "--shorthand", "en_tiny", "--cpu", *options.split()])

    small = (
        "--lang en --hidden_dim 32 --deep_biaff_hidden_dim 32 --num_layers 1 --no_char "
        "--dropout 0 --word_dropout 0 --augment_nopunct 0 --lr 0.01 --max_steps 80 "
        "--eval_interval 40 --optim adam"
    )
    train(tagger, "pos", conllu, small)
    train(lemmatizer, "lemma", conllu, "--dict_only")
    train(parser, "depparse", conllu, small)
    # The trainer asks CoreNLP, in Java, which epoch was best. Here it is always the latest.
    scores = count(1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(parser_training, "EvaluateParser", lambda **options: nullcontext())
        patch.setattr(parser_training, "run_dev_set", lambda *_, **__: (next(scores), None, None))
        train(
            constituency_parser,
            "constituency",
            trees,
            "--no_retag --no_multistage --no_checkpoint --epochs 6 --epoch_size 0 --hidden_size 32 "
            "--train_batch_size 4 --optim adamw --learning_rate 0.01",
        )
    with_vectors = {"tiny": {"dependencies": [{"model": "pretrain", "package": "tiny"}]}}
    english = dict.fromkeys(("pos", "depparse", "constituency"), with_vectors)
    english |= {name: {"tiny": {}} for name in ("tokenize", "lemma", "pretrain")}
    default = {name: "tiny" for name in english if name != "pretrain"}
    english |= {"lang_name": "English", "packages": {"default": default}}
    (folder / "resources.json").write_text(json.dumps({"en": english}))
    return folder


@opt_in
def test_a_real_pipeline_gives_ud_and_treebank_trees(models):
    parser = load_parser(f"stanza:{models}")
    sentences = parser.parse(["The fox\nchased a bird.", " "])
    assert [(t.lemma, t.tag, t.head, t.relation, t.start) for t in sentences[0].tokens] == [
        ("the", "DT", 1, "det", 0),
        ("fox", "NN", 2, "nsubj", 4),
        ("chase", "VBD", -1, "root", 8),
        ("a", "DT", 4, "det", 15),
        ("bird", "NN", 2, "obj", 17),
        (".", ".", 2, "punct", 21),
    ]
    assert parser.tree_kind == "treebank"
    assert [str(tree) for tree in parser.trees(sentences)] == [
        "(ROOT (S (NP (DT The) (NN fox)) (VP (VBD chased) (OBJ (DT a) (NN bird))) (. .)))",
        "(ROOT)",
    ]


@opt_in
def test_unseen_text_keeps_one_leaf_for_each_token(models):
    name = f"stanza:{models / 'en'}"
    texts = ["A well-known dog (see `a b`) didn’t bark. It slept.", "Hi"]
    sentences = load_parser(name).parse(texts)
    assert [t.form for t in sentences[0].tokens][:6] == [
        "A",
        "well-known",
        "dog",
        "(",
        "see",
        "`a b`",
    ]
    for sentence, tree in zip(sentences, load_parser(name).trees(sentences), strict=True):
        assert [leaf.word for leaf in tree.leaves()] == [t.form for t in sentence.tokens]
    assert parse_cached(texts, name) == parse_cached(texts, name) == sentences


@opt_in
def test_the_lemma_and_constituency_models_are_optional(models, tmp_path):
    folder = tmp_path / "fewer"
    shutil.copytree(models, folder, ignore=shutil.ignore_patterns("constituency", "lemma"))
    parser = load_parser(f"stanza:{folder}")
    [sentence] = parser.parse(["The cat watched a dog."])
    assert sentence.tokens[2].lemma == "watched"
    assert parser.tree_kind == "projected"
    assert str(parser.trees([sentence])[0]) == str(project(sentence))


@opt_in
def test_a_damaged_model_is_an_input_error(models, tmp_path):
    shutil.copytree(models, tmp_path / "cut")
    (tmp_path / "cut" / "en" / "pos" / "tiny.pt").write_bytes(b"cut short")
    with pytest.raises(InputError, match="Stanza cannot load"):
        load_parser(f"stanza:{tmp_path / 'cut'}").parse(["Hello."])


def test_without_the_extra_the_error_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setattr(stanza_parser.util, "find_spec", lambda name: None)
    with pytest.raises(MissingExtraError, match=r"\[stanza\]"):
        load_parser(f"stanza:{tmp_path}")


def test_an_empty_folder_is_refused_and_left_empty(monkeypatch, tmp_path):
    monkeypatch.setattr(stanza_parser.util, "find_spec", lambda name: object())
    with pytest.raises(InputError, match="stanza.download"):
        load_parser(f"stanza:{tmp_path}")
    assert not list(tmp_path.iterdir())
