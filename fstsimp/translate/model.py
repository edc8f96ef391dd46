"""Everything that a translator needs, stored in one archive."""

import json
from dataclasses import dataclass
from os import PathLike
from typing import Any

from fstsimp.automata import Archive
from fstsimp.automata.entries import require, setting, unpacking
from fstsimp.errors import InputError
from fstsimp.lm import LanguageModel
from fstsimp.translate.grammar import Grammar
from fstsimp.translate.grammar_format import pack_grammar, unpack_grammar
from fstsimp.translate.preparing import Preparer
from fstsimp.tuning import LogLinear

KIND = "translation model"
VERSION = 1


@dataclass
class Model:
    """Everything that a `Translator` needs. Get one from `train`, `load` or an importer.

    Attributes:
        grammar: The translation rules.
        weights: The weights of each system by its name. "hiero" is the plain system.
        lm: The language model of the target side, if there is one.
        source: How source text is tokenised and truecased.
        target: The same for target text, and how it is restored.
        max_span: The most source words that one rule may cover.
        full_nesting: Whether a variable may hold any rule, and not only a phrase rule.
        pass_through: Whether unknown words are copied to the output.
    """

    grammar: Grammar
    weights: dict[str, LogLinear]
    lm: LanguageModel | None = None
    source: Preparer = Preparer()
    target: Preparer = Preparer()
    max_span: int = 10
    full_nesting: bool = False
    pass_through: bool = True

    def save(self, path: str | PathLike[str]) -> None:
        """Write the model as one archive, atomically. Equal models give equal bytes.

        Args:
            path: The file, usually named *.far.

        Raises:
            InputError: The file cannot be written.
        """
        archive = Archive(KIND)
        archive.settings = {
            "version": VERSION,
            # Pairs, since the archive sorts an object's keys and the order of features matters.
            "weights": {name: list(w.weights.items()) for name, w in self.weights.items()},
            "has_lm": self.lm is not None,
            "max_span": self.max_span,
            "full_nesting": self.full_nesting,
            "pass_through": self.pass_through,
        }
        for side, preparer in ("source", self.source), ("target", self.target):
            archive.settings[f"{side}_language"] = preparer.language
            cases = json.dumps(dict(preparer.cases), sort_keys=True)
            archive.blobs[f"{side}_cases"] = cases.encode()
        if self.lm is not None:
            archive.blobs["lm"] = self.lm.to_bytes()
        pack_grammar(self.grammar, archive)
        archive.write(path)

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Model":
        """Read a model, and check that its parts agree.

        Args:
            path: A file that `save` wrote.

        Returns:
            The model.

        Raises:
            InputError: The file is unreadable, damaged, of another kind or of a later version.
        """
        archive = Archive.read(path, KIND)
        version = archive.settings.get("version")
        if isinstance(version, int) and version > VERSION:
            cause = f"the model has format version {version}, and this fstsimp reads {VERSION}"
            raise InputError(f"{cause}: upgrade fstsimp", path)
        with unpacking(archive, path):
            return cls._unpack(archive)

    @classmethod
    def _unpack(cls, archive: Archive) -> "Model":
        require(setting(archive, "version", int) == VERSION, "its version is unknown")
        require(setting(archive, "max_span", int) > 0, "its 'max_span' is not positive")
        weights = {name: _weights(w) for name, w in setting(archive, "weights", dict).items()}
        require("hiero" in weights, "it has no 'hiero' weights")
        has_lm = setting(archive, "has_lm", bool)
        return cls(
            unpack_grammar(archive),
            weights,
            LanguageModel.from_bytes(archive.blobs["lm"]) if has_lm else None,
            _preparer(archive, "source"),
            _preparer(archive, "target"),
            archive.settings["max_span"],
            setting(archive, "full_nesting", bool),
            setting(archive, "pass_through", bool),
        )


def _weights(pairs: Any) -> LogLinear:
    paired = isinstance(pairs, list) and all(
        isinstance(pair, list) and len(pair) == 2 and isinstance(pair[0], str) for pair in pairs
    )
    require(paired, "its weights are malformed")
    return LogLinear(dict(pairs))


def _preparer(archive: Archive, side: str) -> Preparer:
    cases = json.loads(archive.blobs[f"{side}_cases"])
    is_table = isinstance(cases, dict) and all(isinstance(word, str) for word in cases.values())
    require(is_table, f"its {side} cases are malformed")
    return Preparer(setting(archive, f"{side}_language", str | None), cases)
