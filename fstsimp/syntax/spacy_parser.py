"""The spaCy adapter."""

import gc
import hashlib
from functools import cached_property
from importlib import metadata, util
from pathlib import Path
from typing import Any

from fstsimp.errors import InputError, MissingExtraError
from fstsimp.syntax.english import INFLECTED_TAGS, LEMMAS
from fstsimp.syntax.parser import Parser, RawToken
from fstsimp.syntax.words import Word, WordSplitter, natural_spaces

_UNUSED = ["ner", "senter", "entity_ruler", "entity_linker", "textcat"]
_BATCH = 32
_MOST_WORDS = 25_000

# spaCy's tokeniser takes these for contractions that have lost their apostrophes.
_WHOLE_WORDS = frozenset({"id", "wed", "im", "ima", "cant", "wont"})
# The norms that it gives to the parts of a contraction, but not to the same parts met alone.
_NORMS = {"n't": "not", "'re": "are", "'ve": "have", "'ll": "will", "'m": "am", "ca": "can"}
_NORMS |= {"wo": "will", "sha": "shall"}


class SpacyParser(Parser):
    """A spaCy pipeline, loaded at first use. `model` is an installed package or a folder."""

    def __init__(self, model: str) -> None:
        if util.find_spec("spacy") is None:
            raise MissingExtraError("spacy")
        self.name = f"spacy:{model}"
        self._folder = model_folder(model)
        self._lemmas: dict[tuple[str, str], str] = {}
        self._own_words = 0
        self._splitter = WordSplitter(self._split)

    def fingerprint(self) -> str:
        return f"spacy {metadata.version('spacy')} {folder_checksum(self._folder)}"

    @cached_property
    def _nlp(self) -> Any:
        import spacy

        try:
            nlp: Any = spacy.load(self._folder, exclude=_UNUSED)
        except (OSError, ValueError, KeyError) as error:
            raise InputError(f"spaCy cannot load this model: {error}", self._folder) from error
        if not nlp.has_pipe("parser"):
            raise InputError("this spaCy model has no dependency parser", self._folder)
        if "nsubj" not in nlp.get_pipe("parser").labels:
            cause = (
                "this model's labels are neither Universal Dependencies nor spaCy's English ones"
            )
            raise InputError(cause, self._folder)
        _use_numpy_blas(nlp)
        self._own_words = len(nlp.vocab)
        return nlp

    @cached_property
    def _threads(self) -> Any:
        from threadpoolctl import ThreadpoolController

        return ThreadpoolController()

    @cached_property
    def _english_scheme(self) -> bool:
        return "pobj" in self._nlp.get_pipe("parser").labels

    def _split(self, chunk: str) -> list[str]:
        if chunk.lower() in _WHOLE_WORDS:
            return [chunk]
        return [token.text for token in self._nlp.tokenizer(chunk)]

    def _words(self, text: str) -> list[Word]:
        return self._splitter(text)

    def _analyse(self, sentences: list[list[Word]]) -> list[list[RawToken]]:
        if len(self._nlp.vocab) > _MOST_WORDS + self._own_words:
            del self._nlp  # spaCy never forgets a word, so a long stream would fill the memory
            gc.collect()
        # These two take a third of the time, for what a table of (word, tag) gives as well.
        skipped = ["attribute_ruler", "lemmatizer"] if self._english_scheme else []
        docs = self._nlp.pipe(map(self._doc, sentences), batch_size=_BATCH, disable=skipped)
        read = self._read_english if self._english_scheme else self._read_ud
        # The matrices are too small to gain from threads, which only fight other jobs for cores.
        with self._threads.limit(limits=1, user_api="blas"):
            return [read(doc, words) for doc, words in zip(docs, sentences, strict=True)]

    def _doc(self, words: list[Word]) -> Any:
        import numpy
        from spacy.tokens import Doc

        doc = Doc(self._nlp.vocab, [word.plain for word in words], natural_spaces(words))
        starts: Any = numpy.full(len(words), -1)
        starts[0] = 1
        doc.from_array("SENT_START", starts.astype("uint64"))
        if self._english_scheme:
            for index, word in enumerate(words):
                if word.plain in _NORMS:
                    doc[index].norm_ = _NORMS[word.plain]
        return doc

    def _read_english(self, doc: Any, words: list[Word]) -> list[RawToken]:
        raw = []
        for token, word in zip(doc, words, strict=True):
            key = word.plain, token.tag_
            if key not in self._lemmas:
                self._lemmas[key] = self._lemma(token)
            raw.append(
                RawToken(self._lemmas[key], "", key[1], _head(token), token.dep_, *word[1:3])
            )
        if len(self._lemmas) > 50_000:
            self._lemmas.clear()
        return raw

    def _read_ud(self, doc: Any, words: list[Word]) -> list[RawToken]:
        return [
            RawToken(
                token.lemma_ or word.plain, token.pos_ or "X", token.tag_ or token.pos_ or "X",
                _head(token), token.dep_, word.start, word.end,
            )
            for token, word in zip(doc, words, strict=True)
        ]  # fmt: skip

    def _lemma(self, token: Any) -> str:
        tag, lower = token.tag_, token.lower_
        if tag.startswith("NNP"):
            return token.text
        if lower in LEMMAS.get(tag, ()):
            return LEMMAS[tag][lower]
        if tag in INFLECTED_TAGS and self._nlp.has_pipe("lemmatizer"):
            lemmatizer = self._nlp.get_pipe("lemmatizer")
            if hasattr(lemmatizer, "lemmatize"):
                token.pos_ = INFLECTED_TAGS[tag]
                return lemmatizer.lemmatize(token)[0].lower()
        return lower


def _use_numpy_blas(nlp: Any) -> None:
    """Most of the time goes on the encoder's matrix products, where NumPy beats thinc's BLIS."""
    from thinc.api import NumpyOps

    if nlp.has_pipe("tok2vec"):
        ops = NumpyOps(use_blis=False)
        for layer in nlp.get_pipe("tok2vec").model.walk():
            if isinstance(layer.ops, NumpyOps):
                layer.ops = ops


def _head(token: Any) -> int:
    head = token.head.i
    return -1 if head == token.i else head


def folder_checksum(folder: Path) -> str:
    """SHA-256 over the names and contents of a model's files."""
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*")):
        if (folder / name).is_file():
            digest.update(name.encode() + hashlib.sha256((folder / name).read_bytes()).digest())
    return digest.hexdigest()


def package_model(package: str) -> Path | None:
    """The data folder of an installed model, found without running any of its code."""
    spec = util.find_spec(package) if package.isidentifier() else None
    for location in (spec and spec.submodule_search_locations) or ():
        for config in sorted(Path(location).glob("*/config.cfg")):
            return config.parent
    return None


def model_folder(model: str) -> Path:
    """The data of a model, given its package's name or its folder."""
    path = Path(model).expanduser()
    folder = path if (path / "config.cfg").is_file() else package_model(model.replace("-", "_"))
    if folder is None:
        raise InputError(f"'{model}' is neither an installed spaCy model nor a model's folder")
    return folder
