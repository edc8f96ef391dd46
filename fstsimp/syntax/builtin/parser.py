"""Run a trained parser with onnxruntime."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fstsimp.bundle import bundled
from fstsimp.errors import InputError
from fstsimp.parallel import chunks
from fstsimp.syntax.builtin.decoding import best_tree
from fstsimp.syntax.builtin.features import Featuriser, distances, windows
from fstsimp.syntax.builtin.lemmas import lemma_of
from fstsimp.syntax.builtin.model_file import MALFORMED, ParserModel, read_checksum
from fstsimp.syntax.parser import Parser, RawToken
from fstsimp.syntax.tokeniser import english_words
from fstsimp.syntax.words import Word

BUNDLED = "english.parser"
# Time and memory grow with the square of the length, so a longer text is parsed in stretches.
_MOST_WORDS = 1500
_CHUNK = 16
_SCORES = ["arcs", "below", "above", "tags"]
_BARRED = 1e3  # taken from the score of a choice that is to be made only if there is no other


class BuiltinParser(Parser):
    """The bundled parser, or one from ``fstsimp train-parser``. It is loaded at first use."""

    def __init__(self, path: str | None = None) -> None:
        self.name = "builtin" if path is None else f"builtin:{path}"
        self._path = bundled(BUNDLED) if path is None else Path(path).expanduser().absolute()
        self._checksum = read_checksum(self._path)

    def fingerprint(self) -> str:
        return f"builtin {self._checksum}"

    @cached_property
    def _analyser(self) -> "Analyser":
        model = ParserModel.read(self._path)
        try:
            analyser = Analyser(model)
            words = [Word("Go", 0, 2), Word("!", 2, 3)]
            analyser.tokens(words, next(analyser.analyse([words])), 0)
        except MemoryError:
            raise
        except Exception as error:  # onnxruntime and tokenizers raise bare exceptions
            raise InputError(MALFORMED, self._path) from error
        return analyser

    def _words(self, text: str) -> list[Word]:
        return english_words(text)

    def _analyse(self, sentences: list[list[Word]]) -> list[list[RawToken]]:
        stretches = [
            (number, start, words[start : start + _MOST_WORDS])
            for number, words in enumerate(sentences)
            for start in range(0, len(words), _MOST_WORDS)
        ]
        parses: list[list[RawToken]] = [[] for _ in sentences]
        analyses = self._analyser.analyse([words for _, _, words in stretches])
        for (number, start, words), analysis in zip(stretches, analyses, strict=True):
            parses[number] += self._analyser.tokens(words, analysis, start)
        return parses


class Analysis(NamedTuple):
    """Each word's tags, head and relation, and the network's log odds on those last two."""

    tags: list[tuple[str, str]]
    heads: list[int]
    relations: list[str]
    log_odds: np.ndarray


class Analyser:
    """A loaded model."""

    def __init__(self, model: ParserModel) -> None:
        from tokenizers import Tokenizer

        self._session = _session(model.network)
        self._featuriser = Featuriser(Tokenizer.from_str(model.tokenizer))
        self._lemma = lru_cache(maxsize=50_000)(partial(lemma_of, endings=model.lemmas))
        self._tags, self._relations = model.tags, model.relations
        self._window, self._calibration = model.window, model.calibration
        self._is_mark = np.array([upos == "PUNCT" for upos, _ in model.tags])
        self._is_root = np.array([relation == "root" for relation in model.relations])
        self._is_punct = np.array([relation == "punct" for relation in model.relations])
        last_layer = ["relation_weights", "relation_bias"]
        self._weights, self._bias = self._session.run(last_layer, self._inputs([]))

    def analyse(self, sentences: Iterable[Sequence[Word]]) -> Iterator[Analysis]:
        """Tag and parse each sentence."""
        # Doing each stage for several sentences in turn keeps its data in the processor's cache.
        for chunk in chunks(sentences, _CHUNK):
            inputs = [self._inputs(words) for words in chunk]
            # One sentence a call: 8-bit scales are set by the whole input, so a batch would matter.
            scores = [self._session.run(_SCORES, each) for each in inputs]
            yield from [self._decode(*each) for each in scores]

    def tokens(self, words: Sequence[Word], analysis: Analysis, first: int) -> list[RawToken]:
        """Add lemmas and confidence, and number the words from `first`."""
        slope, intercept = self._calibration
        confidences = (1 / (1 + np.exp(-slope * analysis.log_odds - intercept))).round(3).tolist()
        raw = []
        for word, tags, head, relation, confidence in zip(
            words, analysis.tags, analysis.heads, analysis.relations, confidences, strict=True
        ):
            upos, tag = ("PROPN", "NNP") if word.verbatim else tags
            lemma, head = self._lemma(word.plain, tag), head + first if head >= 0 else -1
            raw.append(RawToken(lemma, upos, tag, head, relation, word.start, word.end, confidence))
        return raw

    def _inputs(self, words: Sequence[Word]) -> dict[str, np.ndarray]:
        features = windows(self._featuriser(words), self._window)
        inputs = {name: np.array(values, np.int64) for name, values in features.items()}
        return inputs | {"ranges": np.ascontiguousarray(distances(len(words) + 1))}

    def _decode(
        self, arcs: np.ndarray, below: np.ndarray, above: np.ndarray, tag_scores: np.ndarray
    ) -> Analysis:
        """The best tree in which punctuation heads nothing, and then its best relations."""
        tags = tag_scores.argmax(1)
        is_mark = self._is_mark[tags]
        is_mark[0] = False
        np.fill_diagonal(arcs, -_BARRED)
        heads = np.array(best_tree(arcs - _BARRED * is_mark))
        scores = self._relation_scores(below, above, heads)
        barred = self._is_root != (heads == 0)[:, None]
        barred[heads] |= self._is_punct
        relations = (scores - _BARRED * barred).argmax(1)
        chance = (_chance(arcs, heads) * _chance(scores, relations))[1:].clip(1e-9, 1 - 1e-9)
        return Analysis(
            [self._tags[tag] for tag in tags[1:].tolist()],
            (heads[1:] - 1).tolist(),
            [self._relations[relation] for relation in relations[1:].tolist()],
            np.log(chance / (1 - chance)),
        )

    def _relation_scores(
        self, below: np.ndarray, above: np.ndarray, heads: np.ndarray
    ) -> np.ndarray:
        """The network's last layer, which has to wait for the tree."""
        pairs = np.concatenate([below, above[heads], below * above[heads]], 1)
        ranges = distances(len(heads))[np.arange(len(heads)), heads]
        # Unlike @, einsum uses no BLAS, whose sums depend on its number of threads.
        return np.einsum("wi,ri->wr", pairs, self._weights) + self._bias[ranges]


def _chance(scores: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    """The softmax of each row, at the chosen column."""
    weights = np.exp(scores - scores.max(1, keepdims=True), dtype=np.float64)
    return weights[np.arange(len(chosen)), chosen] / weights.sum(1)


def _session(network: bytes) -> Any:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    # With one thread there is no pool: the sums never vary, and a forked child can go on.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_cpu_mem_arena = options.enable_mem_pattern = False
    options.log_severity_level = 4
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    if not _has_vnni():  # this slower path keeps 8-bit products from overflowing
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_ENABLE_EXTENDED
        options.add_session_config_entry("session.x64quantprecision", "1")
    return onnxruntime.InferenceSession(network, options, ["CPUExecutionProvider"])


def _has_vnni() -> bool:
    """Whether the processor is known to sum 8-bit products in 32 bits."""
    try:
        with open("/proc/cpuinfo") as file:
            flags = next((line for line in file if line.startswith("flags")), "").split()
    except OSError:
        return False
    return "avx512_vnni" in flags or "avx_vnni" in flags
