"""A grammar as entries of an archive. docs/translation-formats.md lists them."""

import json
from typing import Any

import numpy as np

from fstsimp.automata import Archive
from fstsimp.automata.entries import require
from fstsimp.translate.grammar import Grammar
from fstsimp.translate.patterns import FIRST_WORD, VARIABLE, read_trie
from fstsimp.translate.ragged import Ragged


def pack_grammar(grammar: Grammar, archive: Archive) -> None:
    kind = "<f4" if grammar.features.dtype == np.float32 else "<f8"
    archive.settings |= {"features": list(grammar.names), "feature_type": kind}
    archive.machines["patterns"] = grammar.machine
    archive.blobs |= {
        "source_words": json.dumps(grammar.source_words).encode(),
        "target_words": json.dumps(grammar.target_words).encode(),
        "rule_counts": _pack(np.diff(grammar.first_rules), "<i4"),
        "targets": _pack(grammar.targets.values, "<i4"),
        "target_lengths": _pack(grammar.targets.lengths, "<i4"),
        "links": _pack(grammar.word_links.values, "<i4"),
        "link_lengths": _pack(grammar.word_links.lengths, "<i4"),
        "features": _pack(grammar.features.T, kind),
    }


def unpack_grammar(archive: Archive) -> Grammar:
    """Raises KeyError for a missing entry, and ValueError if the entries disagree."""
    blobs, names = archive.blobs, _words(archive.settings["features"])
    kind = archive.settings["feature_type"]
    require(kind in ("<f4", "<f8"), "the features are of an unknown type")
    counts = _unpack(blobs["rule_counts"], "<i4")
    targets = _ragged(blobs["targets"], blobs["target_lengths"])
    links = _ragged(blobs["links"], blobs["link_lengths"])
    features = _unpack(blobs["features"], kind)
    require((counts > 0).all(), "a source side has no rules")
    require(counts.sum() == len(targets) == len(links), "the tables of rules differ in length")
    require(len(features) == len(names) * len(targets), "the features do not match the rules")
    require(np.isfinite(features).all(), "a feature is not a finite number")
    grammar = Grammar(
        tuple(names),
        archive.machines["patterns"],
        _words(json.loads(blobs["source_words"])),
        _words(json.loads(blobs["target_words"])),
        np.append(0, np.cumsum(counts, dtype=np.int64)),
        targets,
        np.ascontiguousarray(features.reshape(len(names), len(targets)).T),
        links,
    )
    patterns = read_trie(grammar.machine)
    require(len(patterns) == len(counts), "the machine does not match the rules")
    _check_sides(grammar, patterns, counts)
    _check_links(grammar, patterns, counts)
    return grammar


def _check_sides(grammar: Grammar, patterns: Ragged, counts: np.ndarray) -> None:
    for sides, words in (patterns, grammar.source_words), (grammar.targets, grammar.target_words):
        known = (sides.values > 0) & (sides.values < FIRST_WORD + len(words))
        require(known.all(), "a rule has a word that is not in the vocabulary")
    variables = patterns.count(VARIABLE)
    require((patterns.lengths > (variables == 1)).all(), "a source side has no words")
    require((variables <= 2).all(), "a rule has more than two variables")
    for number in (1, 2):
        same = grammar.targets.count(number) == np.repeat(variables >= number, counts)
        require(same.all(), "the two sides of a rule have different variables")


def _check_links(grammar: Grammar, patterns: Ragged, counts: np.ndarray) -> None:
    links, fault = grammar.word_links, "a link does not join two words"
    require(not (links.lengths % 2).any(), fault)
    rule = np.repeat(np.arange(len(links), dtype=np.int32), links.lengths // 2)
    pattern = np.repeat(np.arange(len(counts), dtype=np.int32), counts)[rule]
    for side, (sides, rows) in enumerate([(patterns, pattern), (grammar.targets, rule)]):
        positions = links.values[side::2]
        require(((positions >= 0) & (positions < sides.lengths[rows])).all(), fault)
        require((sides.values[sides.starts[rows] + positions] >= FIRST_WORD).all(), fault)


def _words(words: Any) -> list[str]:
    is_list = isinstance(words, list) and all(isinstance(word, str) for word in words)
    require(is_list and len(set(words)) == len(words), "a list of names or words is malformed")
    return words


def _ragged(values: bytes, lengths: bytes) -> Ragged:
    rows = Ragged.from_lengths(_unpack(values, "<i4"), _unpack(lengths, "<i4"))
    fits = (rows.lengths >= 0).all() and rows.starts[-1] == len(rows.values)
    require(fits, "a table does not match the lengths of its rows")
    return rows


def _pack(array: np.ndarray, kind: str) -> bytes:
    """Every number's first byte, then every second byte, and so on, which compresses better."""
    flat = np.ascontiguousarray(array, kind).ravel()
    return flat.view(np.uint8).reshape(-1, flat.itemsize).T.tobytes()


def _unpack(data: bytes, kind: str) -> np.ndarray:
    size = np.dtype(kind).itemsize
    require(len(data) % size == 0, "a table is cut short")
    planes = np.frombuffer(data, np.uint8).reshape(size, -1)
    return np.stack(list(planes), axis=1).ravel().view(kind)
