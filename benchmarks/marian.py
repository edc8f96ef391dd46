"""Train a small Marian model on Multi30k en-de, on one core, and measure it.

python -m benchmarks.marian train FOLDER [--minutes 22]
python -m benchmarks.marian translate FOLDER OUTPUT
python -m benchmarks.marian speed FOLDER HIERO.far
"""

import argparse
import io
import json
import random
import time
from functools import partial
from itertools import chain
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import sacrebleu
import sentencepiece
import torch
from transformers import MarianConfig, MarianMTModel, MarianTokenizer

from benchmarks import DATA
from fstsimp import Lattice
from fstsimp.parallel import chunks
from fstsimp.text import read_lines, write_text
from fstsimp.translate import MarianScorer, Translator
from fstsimp.translate.neural.running_text import running_text
from fstsimp.translate.neural.scoring import search_lattice

CORPUS = DATA / "translate" / "multi30k.en-de"
SUBWORDS = 4000
BATCH_TOKENS = 2400
DROPOUT = 0.15
PEAK_RATE = 3e-3
WARM_UP = 0.04  # of the budget
IGNORED = -100


def lines(part):
    return read_lines(f"{CORPUS}.{part}")


def make_tokenizer(folder, text):
    """Joint subwords, laid out as in OPUS-MT: </s> first and <pad> last."""
    proto = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(text),
        model_writer=proto,
        vocab_size=SUBWORDS - 1,
        character_coverage=1.0,
        eos_id=0,
        unk_id=1,
        bos_id=-1,
        num_threads=1,
        minloglevel=2,
    )
    pieces = sentencepiece.SentencePieceProcessor(model_proto=proto.getvalue())
    vocabulary = {pieces.id_to_piece(i): i for i in range(len(pieces))} | {"<pad>": len(pieces)}
    files = [folder / name for name in ("source.spm", "target.spm", "vocab.json")]
    for path in files[:2]:
        path.write_bytes(proto.getvalue())
    write_text(files[2], json.dumps(vocabulary))
    tokenizer = MarianTokenizer(*map(str, files), source_lang="en", target_lang="de")
    tokenizer.save_pretrained(folder)
    return tokenizer


def make_model():
    config = MarianConfig(
        vocab_size=SUBWORDS,
        d_model=192,
        encoder_layers=3,
        decoder_layers=2,
        encoder_attention_heads=4,
        decoder_attention_heads=4,
        encoder_ffn_dim=512,
        decoder_ffn_dim=384,
        activation_function="relu",
        max_position_embeddings=512,
        scale_embedding=True,
        dropout=DROPOUT,
        init_std=0.04,
        pad_token_id=SUBWORDS - 1,
        decoder_start_token_id=SUBWORDS - 1,
        eos_token_id=0,
        forced_eos_token_id=0,
        attn_implementation="eager",
    )
    return MarianMTModel(config)


def make_optimisers(model):
    """Muon for the layers' matrices, which it fits in fewer steps; AdamW for the rest."""
    matrices, rest = [], []
    for name, weight in model.named_parameters():
        if weight.requires_grad:
            (matrices if weight.ndim == 2 and ".layers." in name else rest).append(weight)
    return [
        torch.optim.Muon(matrices, weight_decay=0.1, ns_steps=4, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(rest, betas=(0.9, 0.98), weight_decay=0.01, fused=True),
    ]


def pooled_dropout():
    """Dropout that cuts its masks from one long one: drawing them is slow on a CPU."""
    pool = (torch.rand(1 << 22) >= DROPOUT) / (1 - DROPOUT)
    pools = {torch.float32: pool, torch.bfloat16: pool.bfloat16()}

    def dropout(values, p=0.5, training=True, inplace=False):
        if not training or not p:
            return values
        start = random.randrange(len(pool) - values.numel())
        return values * pools[values.dtype][start : start + values.numel()].view(values.shape)

    return mock.patch("torch.nn.functional.dropout", dropout)


def encode(tokenizer, sources, targets):
    encoded = tokenizer(list(sources), text_target=list(targets))
    return list(zip(encoded["input_ids"], encoded["labels"], strict=True))


def padded(rows, filler):
    width = max(map(len, rows))
    return torch.tensor([row + [filler] * (width - len(row)) for row in rows])


def batches(pairs):
    """Batches of like lengths, in a random order."""
    groups = [[]]
    for pair in sorted(pairs, key=lambda pair: max(map(len, pair)) + 2 * random.random()):
        if len(groups[-1]) * max(map(len, pair)) > BATCH_TOKENS:
            groups.append([])
        groups[-1].append(pair)
    random.shuffle(groups)
    for group in groups:
        sources, targets = zip(*group, strict=True)
        yield padded(sources, SUBWORDS - 1), padded(targets, IGNORED)


def loss(model, source, target, smoothing=0.0):
    """The summed cross-entropy of a batch."""
    with torch.autocast("cpu", torch.bfloat16):
        states = model.model(
            input_ids=source,
            attention_mask=source != SUBWORDS - 1,
            decoder_input_ids=model.prepare_decoder_input_ids_from_labels(target),
            use_cache=False,
        ).last_hidden_state
        real = target != IGNORED
        logits = model.lm_head(states[real])
    return torch.nn.functional.cross_entropy(
        logits.float(), target[real], label_smoothing=smoothing, reduction="sum"
    )


def step(model, optimisers, batch, spent):
    """One update, at the rate for the share of the budget that is spent."""
    (loss(model, *batch, smoothing=0.1) / BATCH_TOKENS).backward()
    torch.nn.utils.clip_grad_norm_(model.parameters(), 1.0)
    for optimiser in optimisers:
        optimiser.param_groups[0]["lr"] = PEAK_RATE * min(spent / WARM_UP, 1 - spent)
        optimiser.step()
        optimiser.zero_grad()


def train(folder, minutes):
    folder.mkdir(parents=True, exist_ok=True)
    sources, targets = zip(*(line.split("\t", 1) for line in lines("train.tsv.gz")), strict=True)
    tokenizer = make_tokenizer(folder, sources + targets)
    pairs = encode(tokenizer, sources, targets)
    dev = encode(tokenizer, lines("dev.src"), lines("dev.ref0"))
    model = make_model()
    optimisers = make_optimisers(model)
    print(f"{model.num_parameters(only_trainable=True):,} parameters")
    start, spent, seen = time.process_time(), 0.0, 0
    while spent < 1:
        model.train()
        with pooled_dropout():
            for batch in batches(pairs):
                spent = (time.process_time() - start) / (60 * minutes)
                if spent >= 1:
                    break
                step(model, optimisers, batch, spent)
                seen += len(batch[0])
        model.eval()
        with torch.no_grad():
            nats = sum(loss(model, *batch).item() for batch in batches(dev))
        nats /= sum(len(target) for _, target in dev)
        model.save_pretrained(folder)
        print(f"epoch {seen / len(pairs):.1f}, {spent * minutes:.1f} min, dev {nats:.3f} nats")


def translate(folder, output):
    """The model's own beam search on the test set."""
    tokenizer = MarianTokenizer.from_pretrained(folder, local_files_only=True)
    model = MarianMTModel.from_pretrained(folder, local_files_only=True)
    sources, found = lines("test.src"), {}
    order = sorted(range(len(sources)), key=lambda i: len(sources[i]))
    for start in range(0, len(order), 25):
        group = order[start : start + 25]
        batch = tokenizer([sources[i] for i in group], return_tensors="pt", padding=True)
        best = model.generate(**batch, num_beams=5, max_length=80)
        found.update(
            zip(group, tokenizer.batch_decode(best, skip_special_tokens=True), strict=True)
        )
    translations = [found[i] for i in range(len(sources))]
    write_text(output, "".join(line + "\n" for line in translations))
    print(sacrebleu.corpus_bleu(translations, [lines("test.ref0")], lowercase=True))
    print(sacrebleu.corpus_chrf(translations, [lines("test.ref0")]))


def sausage(words, vocabulary, width):
    """A lattice in which each of the words has `width` random rivals."""
    places = [[([w], 0) for w in (word, *random.sample(vocabulary, width))] for word in words]
    return Lattice.concatenate(*map(Lattice.from_nbest, places))


@torch.inference_mode()
def plain_costs(tokenizer, model, source, targets):
    """transformers' own forward pass in batches, with the source encoded once."""
    encoded = model.model.encoder(**tokenizer(running_text(source, "en"), return_tensors="pt"))[0]
    rows = tokenizer(text_target=[running_text(words, "de") for words in targets])["input_ids"]
    costs = []
    for group in chunks(rows, 25):
        labels = padded(group, IGNORED)
        logits = model(
            encoder_outputs=(encoded.expand(len(group), -1, -1),),
            decoder_input_ids=model.prepare_decoder_input_ids_from_labels(labels),
            use_cache=False,
        ).logits.flatten(0, 1)
        steps = torch.nn.functional.cross_entropy(logits, labels.flatten(), reduction="none")
        costs += steps.view(labels.shape).sum(1).tolist()
    return costs


def timed(name, function, cases):
    start = time.process_time()
    results = [function(*case) for case in cases]
    print(f"{name}: {(time.process_time() - start) / len(cases):.3f} s")
    return results


def speed(folder, hiero, sentences=30):
    """Time the scorer on a Hiero model's lists and lattices for the development set."""
    scorer, translator = MarianScorer(folder), Translator.load(hiero)
    tokenizer = MarianTokenizer.from_pretrained(folder, local_files_only=True)
    model = MarianMTModel.from_pretrained(folder, local_files_only=True)
    text = lines("dev.src")[:sentences]
    sources = [translator.model.source.prepare(line) for line in text]
    lattices = [translator.lattice(line) for line in text]
    lists = [lattice.graph.nbest(lattice.weights, 1000).strings for lattice in lattices]
    print(f"{sum(map(len, lists)) / sentences:.0f} translations a list")
    cases = list(zip(sources, lists, strict=True))
    plain = timed("list, plain", partial(plain_costs, tokenizer, model), cases)
    for name, way in ("trie", scorer), ("trie, half", MarianScorer(folder, half=True)):
        ours = timed(f"list, {name}", way.costs, cases)
        errors = (torch.tensor([*chain(*ours)]) - torch.tensor([*chain(*plain)])).abs()
        print(f"  differs by {errors.mean():.1e} nats on average, {errors.max():.1e} at most")
    vocabulary = sorted(set().union(*(lattice.words for lattice in lattices)))
    wide = [sausage(strings[0], vocabulary, 100) for strings in lists]
    for kind, searched in ("Hiero", lattices), ("wide", wide):
        for name, way in ("pruned", scorer), ("unpruned", SimpleNamespace(costs=scorer.costs)):
            search = partial(search_lattice, scorer=way, beam=12, n=12)
            timed(f"{kind} lattice, {name}", search, list(zip(searched, sources, strict=True)))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    commands = parser.add_subparsers(required=True)
    parsers = {run: commands.add_parser(run.__name__) for run in (train, translate, speed)}
    for run, command in parsers.items():
        command.add_argument("folder", type=Path)
        command.set_defaults(run=run)
    parsers[train].add_argument("--minutes", type=float, default=22, help="of CPU time")
    parsers[translate].add_argument("output", type=Path)
    parsers[speed].add_argument("hiero", type=Path)
    arguments = vars(parser.parse_args())
    torch.set_num_threads(1)
    torch.manual_seed(0)
    random.seed(0)
    arguments.pop("run")(**arguments)


if __name__ == "__main__":
    main()
