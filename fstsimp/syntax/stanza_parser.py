"""The Stanza adapter. Models come from the user's own folder; nothing is downloaded."""

import hashlib
from collections.abc import Sequence
from functools import cached_property
from importlib import metadata, util
from pathlib import Path
from typing import Any

from fstsimp.errors import InputError, MissingExtraError
from fstsimp.syntax.parser import Parser, RawToken
from fstsimp.syntax.sentence import Sentence, Token
from fstsimp.syntax.tokeniser import english_words
from fstsimp.syntax.tree import Tree
from fstsimp.syntax.words import Word, WordSplitter, plain_spelling

_DOWNLOAD = "stanza.download('en', model_dir=FOLDER)"


class StanzaParser(Parser):
    """A Stanza pipeline, loaded at first use.

    ``folder`` is what ``stanza.download`` filled, or one language's folder inside it.
    """

    def __init__(self, folder: str) -> None:
        if util.find_spec("stanza") is None:
            raise MissingExtraError("stanza")
        self.name = f"stanza:{folder}"
        self._folder = _language_folder(Path(folder).expanduser().absolute())
        self._splitter = WordSplitter(self._split)

    @property
    def tree_kind(self) -> str:
        return "treebank" if _has_model(self._folder, "constituency") else "projected"

    def fingerprint(self) -> str:
        # The models run to gigabytes, too much to read for every cached corpus.
        files = [self._folder.parent / "resources.json", *sorted(self._folder.rglob("*.pt"))]
        listing = [(str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in files]
        digest = hashlib.sha256(repr(listing).encode()).hexdigest()
        return f"stanza {metadata.version('stanza')} {digest}"

    def trees(self, sentences: Sequence[Sentence]) -> list[Tree]:
        filled = [sentence for sentence in sentences if sentence.tokens]
        if self.tree_kind == "projected" or not filled:
            return super().trees(sentences)
        from stanza import Document

        tagged = [
            [
                {"id": i, "text": plain_spelling(t.form) or "_", "upos": t.upos, "xpos": t.tag}
                for i, t in enumerate(sentence.tokens, 1)
            ]
            for sentence in filled
        ]
        parsed = iter(self._pipeline.processors["constituency"].process(Document(tagged)).sentences)
        return [
            _tree(next(parsed).constituency, sentence.tokens) if sentence.tokens else Tree("ROOT")
            for sentence in sentences
        ]

    @cached_property
    def _pipeline(self) -> Any:
        import stanza

        processors = ["tokenize", "pos", "lemma", "depparse"]
        if self.tree_kind == "treebank":
            processors.append("constituency")
        try:
            return stanza.Pipeline(
                lang=self._folder.name,
                dir=str(self._folder.parent),
                processors=",".join(processors),
                tokenize_pretokenized=True,
                lemma_use_identity=not _has_model(self._folder, "lemma"),
                download_method=None,
                use_gpu=False,
                logging_level="ERROR",
            )
        except Exception as error:  # Stanza and torch raise a dozen kinds for a bad model.
            cause = str(error).strip().partition("\n")[0] or type(error).__name__
            raise InputError(f"Stanza cannot load these models: {cause}", self._folder) from error

    @cached_property
    def _tokenizer(self) -> Any:
        """spaCy's rules, for a language other than English."""
        import spacy

        try:
            return spacy.blank(self._folder.name.partition("-")[0]).tokenizer
        except ImportError:
            return spacy.blank("xx").tokenizer

    def _split(self, chunk: str) -> list[str]:
        return [token.text for token in self._tokenizer(chunk)]

    def _words(self, text: str) -> list[Word]:
        return english_words(text) if self._folder.name == "en" else self._splitter(text)

    def _analyse(self, sentences: list[list[Word]]) -> list[list[RawToken]]:
        plain = [[word.plain for word in words] for words in sentences]
        document = self._pipeline(plain, processors="tokenize,pos,lemma,depparse")
        return [
            [
                RawToken(
                    found.lemma or word.plain, found.upos or "X", found.xpos or found.upos or "X",
                    found.head - 1, found.deprel or "dep", word.start, word.end,
                )
                for found, word in zip(parsed.words, words, strict=True)
            ]
            for parsed, words in zip(document.sentences, sentences, strict=True)
        ]  # fmt: skip


def _tree(parsed: Any, tokens: list[Token]) -> Tree:
    """Stanza's tree, with our own tokens as its leaves."""
    top, remaining = Tree("ROOT"), iter(tokens)
    stack = [(child, top) for child in reversed(parsed.children)]
    while stack:
        node, parent = stack.pop()
        if node.is_leaf() or node.is_preterminal():
            token = next(remaining)
            parent.children.append(Tree(token.tag, word=token.form))
        else:
            parent.children.append(Tree(node.label))
            stack += [(child, parent.children[-1]) for child in reversed(node.children)]
    return top.annotate()


def _has_model(folder: Path, processor: str) -> bool:
    return any((folder / processor).glob("*.pt"))


def _language_folder(folder: Path) -> Path:
    if (folder / "resources.json").is_file():
        languages = sorted(path for path in folder.iterdir() if _has_model(path, "depparse"))
        if len(languages) > 1 and folder / "en" not in languages:
            raise InputError(f"there are several languages; name one, as in {languages[0]}", folder)
        folder = languages[0] if len(languages) == 1 else folder / "en"
    elif not (folder.parent / "resources.json").is_file():
        raise InputError(f"not a folder of Stanza models; fill it with {_DOWNLOAD}", folder)
    for processor in ("pos", "depparse"):
        if not _has_model(folder, processor):
            raise InputError(f"there is no '{processor}' model; get it with {_DOWNLOAD}", folder)
    return folder
